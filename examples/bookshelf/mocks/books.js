export const SHELVES = ['wanted', 'reading', 'finished']

export const FIRST_BOOKS = [
  { title: 'Frankenstein', author: 'Mary Shelley', shelf: 'reading' },
  { title: 'The Time Machine', author: 'H. G. Wells', shelf: 'finished' },
  { title: 'Middlemarch', author: 'George Eliot', shelf: 'wanted' },
  { title: 'Kokoro', author: 'Natsume Sōseki', shelf: 'reading' },
  { title: 'Dom Casmurro', author: 'Machado de Assis', shelf: 'wanted' },
  { title: 'Flatland', author: 'Edwin A. Abbott', shelf: 'finished' },
  { title: 'The Home and the World', author: 'Rabindranath Tagore', shelf: 'wanted' },
  { title: 'Persuasion', author: 'Jane Austen', shelf: 'finished' },
]
