const find = (selector, parent = document) => parent.querySelector(selector)

export function showShelf(api) {
  const list = find('#books')
  const filter = find('#filter').elements.shelf
  let latestRefresh = 0

  function say(message, { isError = false } = {}) {
    find('#message').textContent = message
    find('#message').classList.toggle('failed', isError)
  }

  /** Runs an action, and shows what it returns or why it failed. */
  async function report(action) {
    try {
      say(await action())
    } catch (error) {
      say(error.message, { isError: true })
    }
  }

  async function refresh() {
    const thisRefresh = ++latestRefresh
    list.ariaBusy = 'true'
    const { books, error } = await api.list(filter.value).then(
      (books) => ({ books }),
      (error) => ({ error }),
    )
    // A slow answer must not replace a newer one.
    if (thisRefresh !== latestRefresh) return
    list.ariaBusy = 'false'
    list.replaceChildren(...(books ?? []).map(createCard))
    if (error) say(error.message, { isError: true })
    else say(books.length === 1 ? '1 book' : `${books.length} books`)
  }

  function removeCard(card) {
    const hadFocus = card.contains(document.activeElement)
    const neighbour = card.nextElementSibling ?? card.previousElementSibling
    card.remove()
    if (hadFocus) (neighbour ? find('select', neighbour) : find('#add input')).focus()
  }

  function createCard(book) {
    const card = find('#book').content.firstElementChild.cloneNode(true)
    const [shelf, remove] = [find('select', card), find('button', card)]
    find('img', card).src = api.coverUrl(book.id)
    find('h3', card).textContent = book.title
    find('p', card).textContent = book.author
    shelf.value = book.shelf
    shelf.ariaLabel = `Shelf for ${book.title}`
    remove.ariaLabel = `Remove ${book.title}`

    shelf.addEventListener('change', () =>
      report(async () => {
        try {
          book = await api.move(book.id, shelf.value)
        } finally {
          shelf.value = book.shelf
        }
        if (filter.value && filter.value !== book.shelf) removeCard(card)
        return `Moved “${book.title}” to ${shelf.selectedOptions[0].text}.`
      }),
    )
    remove.addEventListener('click', () =>
      report(async () => {
        await api.remove(book.id)
        removeCard(card)
        return `Removed “${book.title}”.`
      }),
    )
    return card
  }

  find('#filter').addEventListener('change', refresh)
  find('#add').addEventListener('submit', (event) => {
    event.preventDefault()
    const form = event.target
    void report(async () => {
      const book = await api.add(Object.fromEntries(new FormData(form)))
      if (!filter.value || filter.value === book.shelf) list.prepend(createCard(book))
      form.reset()
      find('input', form).focus()
      return `Added “${book.title}”.`
    })
  })

  void refresh()
}
