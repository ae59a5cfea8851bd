export default defineEventHandler(() => $fetch('https://api.test/books'))
