openapi: 3.1.0
info: { title: Pets, version: '1' }
paths:
  /pets/{pet-id}:
    get:
      operationId: getPet
      parameters: [{ name: pet-id, in: path, required: true, schema: { type: string } }]
      responses:
        '200':
          description: The pet
          content: { application/json: { schema: { $ref: '#/components/schemas/Pet' } } }
        '404': { description: There is no such pet }
components:
  schemas:
    Pet:
      type: object
      required: [name]
      properties: { name: { type: string } }
