openapi: 3.0.3
info: { title: Library, version: 1.0.0 }
servers: [{ url: 'https://library.test' }]
paths:
  /books:
    get:
      operationId: listBooks
      parameters:
        - { name: author, in: query, schema: { type: string } }
      responses:
        '200':
          description: The books.
          content:
            application/json:
              schema: { type: array, minItems: 1, items: { $ref: '#/components/schemas/Book' } }
    post:
      operationId: addBook
      requestBody:
        required: true
        content:
          application/json:
            schema: { $ref: '#/components/schemas/Book' }
      responses:
        '201':
          description: The book as it was stored.
          content:
            application/json:
              schema: { $ref: '#/components/schemas/Book' }
  /books/{bookId}:
    parameters:
      - { name: bookId, in: path, required: true, schema: { type: string } }
    get:
      operationId: getBook
      responses:
        '200':
          description: The book.
          content:
            application/json:
              schema: { $ref: '#/components/schemas/Book' }
              example: { id: '1', title: Emma }
        '404':
          description: There is no such book.
          content:
            text/plain:
              schema: { type: string }
              example: No such book
    delete:
      operationId: removeBook
      responses:
        '204': { description: It is gone. }
components:
  schemas:
    Book:
      type: object
      required: [id, title]
      additionalProperties: false
      properties:
        id: { type: string }
        title: { type: string }
