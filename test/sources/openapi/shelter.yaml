openapi: 3.0.3
info: { title: Shelter, version: '1' }
servers:
  - url: https://api.test
paths:
  /pets:
    get:
      operationId: listPets
      parameters:
        - { name: limit, in: query, schema: { type: integer, minimum: 1, maximum: 50 } }
      responses:
        '200':
          description: A page of pets
          content:
            application/json:
              schema:
                type: object
                required: [data, total]
                properties:
                  data: { type: array, items: { $ref: '#/components/schemas/Pet' } }
                  total: { type: integer }
                  has_more: { type: boolean }
                  next_cursor: { type: string, nullable: true }
    post:
      operationId: createPet
      requestBody: &pet-body
        required: true
        content: &pet-content
          application/json:
            schema: { $ref: '#/components/schemas/Pet' }
      responses:
        '201': { description: Created, content: *pet-content }
  /pets/{petId}:
    parameters:
      - { name: petId, in: path, required: true, schema: { type: integer } }
    get:
      operationId: getPet
      responses:
        '200': { description: The pet, content: *pet-content }
        '404': { $ref: '#/components/responses/Missing' }
    put:
      operationId: replacePet
      requestBody: *pet-body
      responses:
        '200': { description: Replaced, content: *pet-content }
    patch:
      operationId: updatePet
      requestBody:
        content:
          application/merge-patch+json: { schema: { type: object } }
          application/json-patch+json: { schema: { type: array } }
      responses:
        '200': { description: Updated, content: *pet-content }
    delete:
      operationId: deletePet
      responses:
        '204': { description: Deleted }
  /pets/{petId}/visits:
    get:
      operationId: listVisits
      responses:
        '200':
          description: Visits
          content:
            application/json:
              schema: { type: array, items: { $ref: '#/components/schemas/Visit' } }
    post:
      operationId: bookVisit
      requestBody:
        content: &visit-content
          application/json:
            schema: { $ref: '#/components/schemas/Visit' }
      responses:
        '201': { description: Booked, content: *visit-content }
  /pets/featured:
    get:
      operationId: getFeatured
      responses:
        '200':
          description: The pet of the day
          content:
            application/json:
              schema: { $ref: '#/components/schemas/Pet' }
              examples:
                cat: { value: { id: 1, name: Misha, kind: cat, born: 2021-03-04 } }
                dog: { value: { id: 2, name: Zoë, kind: dog } }
components:
  responses:
    Missing: { $ref: '#/components/responses/NotFound' }
    NotFound:
      description: No such thing
      content:
        application/json:
          schema: { $ref: '#/components/schemas/Failure' }
          examples:
            adopted: { value: { message: Adopted } }
  schemas:
    Failure: { $ref: '#/components/schemas/Message' }
    Message:
      type: object
      required: [message]
      properties: { message: { type: string } }
    Pet:
      type: object
      required: [id, name]
      properties:
        id: { type: integer, readOnly: true }
        name: { type: string, minLength: 1 }
        kind: { type: string, enum: [cat, dog], default: cat }
        born: { type: string, format: date }
        tags: { type: array, items: { type: string } }
        pin: { type: string, writeOnly: true }
        createdAt: { type: string, format: date-time, readOnly: true }
    Visit:
      type: object
      properties:
        id: { type: string, format: uuid, readOnly: true }
        petId: { type: integer, readOnly: true }
        note: { type: string }
