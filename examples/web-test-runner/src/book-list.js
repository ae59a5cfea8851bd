customElements.define(
  'book-list',
  class extends HTMLElement {
    connectedCallback() {
      this.loaded = this.#load()
    }

    async #load() {
      const response = await fetch('/api/books')
      this.textContent = response.ok ? (await response.json()).join(', ') : 'The library is down.'
    }
  },
)
