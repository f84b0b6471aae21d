openapi: 3.0.3
info:
  title: Anchorsite
  version: '1'
  description: Ground anchors, their load tests and their acceptance.
paths:
  /api/v1/acceptance/:
    get:
      operationId: acceptance
      description: Each anchor's status, oldest change first. Send the ETag back to
        get 304 if none changed.
      parameters:
      - in: query
        name: after
        schema:
          type: string
          format: date-time
        description: Set by `next`.
        allowEmptyValue: true
      - in: query
        name: anchor
        schema:
          type: string
        description: Its name or id.
        allowEmptyValue: true
      - in: query
        name: changed_since
        schema:
          type: string
          format: date-time
        description: The last `changed_at` that you have seen.
        allowEmptyValue: true
      - in: query
        name: page_size
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
        allowEmptyValue: true
      - in: query
        name: project
        schema:
          type: string
        description: 'Its code. Absent: all of yours.'
        allowEmptyValue: true
      - in: query
        name: status
        schema:
          enum:
          - planned
          - installed
          - in_test
          - awaiting_review
          - accepted
          - accepted_with_reservation
          - rejected
          - replaced
          type: string
          x-spec-enum-id: f52cfd4a2bb3efec
        description: |-
          * `planned` - planned
          * `installed` - installed
          * `in_test` - in_test
          * `awaiting_review` - awaiting_review
          * `accepted` - accepted
          * `accepted_with_reservation` - accepted_with_reservation
          * `rejected` - rejected
          * `replaced` - replaced
        allowEmptyValue: true
      - in: query
        name: verdict
        schema:
          enum:
          - pass
          - fail
          - incomplete
          - complete
          - none
          type: string
          x-spec-enum-id: ac75a8da2494efb0
        description: |-
          * `pass` - pass
          * `fail` - fail
          * `incomplete` - incomplete
          * `complete` - complete
          * `none` - none
        allowEmptyValue: true
      - in: query
        name: work_front
        schema:
          type: string
        description: Its name.
        allowEmptyValue: true
      tags:
      - acceptance
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/AcceptancePage'
          description: Done.
        '304':
          description: No response body
        '400':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Bad input, or an unknown key.
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: No token, or one that is revoked or expired.
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Not there, or in a project that is not yours.
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Too many requests from this address.
          headers:
            Retry-After:
              description: Seconds to wait.
              schema:
                type: integer
        '503':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: The database does not answer.
          headers:
            Retry-After:
              description: Seconds to wait.
              schema:
                type: integer
  /api/v1/anchors/:
    get:
      operationId: anchors
      description: A project's anchors, in the order of their names.
      parameters:
      - in: query
        name: after
        schema:
          type: string
        description: Set by `next`.
        allowEmptyValue: true
      - in: query
        name: page_size
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
        allowEmptyValue: true
      - in: query
        name: project
        schema:
          type: string
          minLength: 1
        description: Its code.
        required: true
      tags:
      - anchors
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/AnchorRowPage'
          description: Done.
        '400':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Bad input, or an unknown key.
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: No token, or one that is revoked or expired.
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Not there, or in a project that is not yours.
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Too many requests from this address.
          headers:
            Retry-After:
              description: Seconds to wait.
              schema:
                type: integer
        '503':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: The database does not answer.
          headers:
            Retry-After:
              description: Seconds to wait.
              schema:
                type: integer
    post:
      operationId: add_anchor
      description: Add a planned anchor. A name that the project already has is refused.
      tags:
      - anchors
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/NewAnchorRequest'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/AnchorRow'
          description: Made.
        '400':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Bad input, or an unknown key.
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: No token, or one that is revoked or expired.
        '403':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Your role may not, or the token is read-only.
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Not there, or in a project that is not yours.
        '413':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: The body is too large, or holds too many items.
        '415':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: The body is not of this media type.
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Too many requests from this address.
          headers:
            Retry-After:
              description: Seconds to wait.
              schema:
                type: integer
        '503':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: The database does not answer.
          headers:
            Retry-After:
              description: Seconds to wait.
              schema:
                type: integer
        '507':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: The server's disk is full.
  /api/v1/anchors/{anchor_id}/:
    get:
      operationId: anchor
      description: All that is on record of an anchor.
      parameters:
      - in: path
        name: anchor_id
        schema:
          type: string
          format: uuid
        required: true
      tags:
      - anchors
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Anchor'
          description: Done.
        '400':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Bad input, or an unknown key.
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: No token, or one that is revoked or expired.
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Not there, or in a project that is not yours.
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Too many requests from this address.
          headers:
            Retry-After:
              description: Seconds to wait.
              schema:
                type: integer
        '503':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: The database does not answer.
          headers:
            Retry-After:
              description: Seconds to wait.
              schema:
                type: integer
  /api/v1/anchors/{anchor_id}/doubts/:
    post:
      operationId: raise_doubt
      description: Put an accepted anchor under review, alone or with those like it.
      parameters:
      - in: path
        name: anchor_id
        schema:
          type: string
          format: uuid
        required: true
      tags:
      - anchors
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/RaiseDoubtRequest'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Doubt'
          description: Made.
        '400':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Bad input, or an unknown key.
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: No token, or one that is revoked or expired.
        '403':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Your role may not, or the token is read-only.
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Not there, or in a project that is not yours.
        '409':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: It is not in the state needed.
        '413':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: The body is too large, or holds too many items.
        '415':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: The body is not of this media type.
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Too many requests from this address.
          headers:
            Retry-After:
              description: Seconds to wait.
              schema:
                type: integer
        '503':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: The database does not answer.
          headers:
            Retry-After:
              description: Seconds to wait.
              schema:
                type: integer
        '507':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: The server's disk is full.
  /api/v1/anchors/{anchor_id}/files/:
    post:
      operationId: attach_file
      description: Attach a photo or a document to a record.
      parameters:
      - in: path
        name: anchor_id
        schema:
          type: string
          format: uuid
        required: true
      tags:
      - anchors
      requestBody:
        content:
          multipart/form-data:
            schema:
              $ref: '#/components/schemas/UploadRequest'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/File'
          description: Done.
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/File'
          description: Made.
        '400':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Bad input, or an unknown key.
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: No token, or one that is revoked or expired.
        '403':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Your role may not, or the token is read-only.
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Not there, or in a project that is not yours.
        '409':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: It is not in the state needed.
        '413':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: The body is too large, or holds too many items.
        '415':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: The body is not of this media type.
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Too many requests from this address.
          headers:
            Retry-After:
              description: Seconds to wait.
              schema:
                type: integer
        '503':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: The database does not answer.
          headers:
            Retry-After:
              description: Seconds to wait.
              schema:
                type: integer
        '507':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: The server's disk is full.
  /api/v1/anchors/{anchor_id}/load-cell/:
    get:
      operationId: load_cell
      description: The cell in use. A new calibration works out its stored loads again,
        and needs a reason.
      parameters:
      - in: path
        name: anchor_id
        schema:
          type: string
          format: uuid
        required: true
      tags:
      - anchors
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Cell'
          description: Done.
        '400':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Bad input, or an unknown key.
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: No token, or one that is revoked or expired.
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Not there, or in a project that is not yours.
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Too many requests from this address.
          headers:
            Retry-After:
              description: Seconds to wait.
              schema:
                type: integer
        '503':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: The database does not answer.
          headers:
            Retry-After:
              description: Seconds to wait.
              schema:
                type: integer
    post:
      operationId: save_load_cell
      description: The cell in use. A new calibration works out its stored loads again,
        and needs a reason.
      parameters:
      - in: path
        name: anchor_id
        schema:
          type: string
          format: uuid
        required: true
      tags:
      - anchors
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/CellRequest'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Cell'
          description: Done.
        '400':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Bad input, or an unknown key.
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: No token, or one that is revoked or expired.
        '403':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Your role may not, or the token is read-only.
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Not there, or in a project that is not yours.
        '409':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: It is not in the state needed.
        '413':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: The body is too large, or holds too many items.
        '415':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: The body is not of this media type.
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Too many requests from this address.
          headers:
            Retry-After:
              description: Seconds to wait.
              schema:
                type: integer
        '503':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: The database does not answer.
          headers:
            Retry-After:
              description: Seconds to wait.
              schema:
                type: integer
        '507':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: The server's disk is full.
  /api/v1/anchors/{anchor_id}/loads/:
    get:
      operationId: loads
      description: The series of the anchor's load cells, oldest first.
      parameters:
      - in: query
        name: after
        schema:
          type: string
          format: date-time
        allowEmptyValue: true
      - in: path
        name: anchor_id
        schema:
          type: string
          format: uuid
        required: true
      - in: query
        name: page_size
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
        allowEmptyValue: true
      tags:
      - anchors
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/LoadPage'
          description: Done.
        '400':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Bad input, or an unknown key.
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: No token, or one that is revoked or expired.
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Not there, or in a project that is not yours.
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Too many requests from this address.
          headers:
            Retry-After:
              description: Seconds to wait.
              schema:
                type: integer
        '503':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: The database does not answer.
          headers:
            Retry-After:
              description: Seconds to wait.
              schema:
                type: integer
    post:
      operationId: record_loads
      description: Store readings. Each gets its own outcome, and sending it again
        is harmless.
      parameters:
      - in: path
        name: anchor_id
        schema:
          type: string
          format: uuid
        required: true
      tags:
      - anchors
      requestBody:
        content:
          application/json:
            schema:
              type: array
              items:
                $ref: '#/components/schemas/LoadRequest'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/LoadOutcomes'
          description: Done.
        '400':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Bad input, or an unknown key.
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: No token, or one that is revoked or expired.
        '403':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Your role may not, or the token is read-only.
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Not there, or in a project that is not yours.
        '409':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: It is not in the state needed.
        '413':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: The body is too large, or holds too many items.
        '415':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: The body is not of this media type.
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Too many requests from this address.
          headers:
            Retry-After:
              description: Seconds to wait.
              schema:
                type: integer
        '503':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: The database does not answer.
          headers:
            Retry-After:
              description: Seconds to wait.
              schema:
                type: integer
        '507':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: The server's disk is full.
  /api/v1/anchors/{anchor_id}/records/:
    post:
      operationId: write_record
      description: A record, or its next version. A breach is stored too, and opens
        a nonconformity.
      parameters:
      - in: path
        name: anchor_id
        schema:
          type: string
          format: uuid
        required: true
      tags:
      - anchors
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/DraftRequest'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Record'
          description: Done.
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Record'
          description: Made.
        '400':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Bad input, or an unknown key.
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: No token, or one that is revoked or expired.
        '403':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Your role may not, or the token is read-only.
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Not there, or in a project that is not yours.
        '409':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: It is not in the state needed.
        '413':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: The body is too large, or holds too many items.
        '415':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: The body is not of this media type.
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Too many requests from this address.
          headers:
            Retry-After:
              description: Seconds to wait.
              schema:
                type: integer
        '503':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: The database does not answer.
          headers:
            Retry-After:
              description: Seconds to wait.
              schema:
                type: integer
        '507':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: The server's disk is full.
  /api/v1/anchors/{anchor_id}/replace/:
    post:
      operationId: replace_anchor
      description: Link a rejected anchor to the one that takes its place.
      parameters:
      - in: path
        name: anchor_id
        schema:
          type: string
          format: uuid
        required: true
      tags:
      - anchors
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ReplaceRequest'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Anchor'
          description: Done.
        '400':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Bad input, or an unknown key.
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: No token, or one that is revoked or expired.
        '403':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Your role may not, or the token is read-only.
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Not there, or in a project that is not yours.
        '409':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: It is not in the state needed.
        '413':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: The body is too large, or holds too many items.
        '415':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: The body is not of this media type.
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Too many requests from this address.
          headers:
            Retry-After:
              description: Seconds to wait.
              schema:
                type: integer
        '503':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: The database does not answer.
          headers:
            Retry-After:
              description: Seconds to wait.
              schema:
                type: integer
        '507':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: The server's disk is full.
  /api/v1/attachments/{attachment_id}/:
    get:
      operationId: attachment
      description: A stored file.
      parameters:
      - in: path
        name: attachment_id
        schema:
          type: string
          format: uuid
        required: true
      tags:
      - attachments
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            '*/*':
              schema:
                type: string
                format: binary
          description: Done.
        '400':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Bad input, or an unknown key.
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: No token, or one that is revoked or expired.
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Not there, or in a project that is not yours.
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Too many requests from this address.
          headers:
            Retry-After:
              description: Seconds to wait.
              schema:
                type: integer
        '503':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: The database does not answer.
          headers:
            Retry-After:
              description: Seconds to wait.
              schema:
                type: integer
  /api/v1/calculations/:
    get:
      operationId: calculations
      description: Every design calculation, with its inputs and those of its worked
        example.
      tags:
      - calculations
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CalculationPage'
          description: Done.
        '400':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Bad input, or an unknown key.
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: No token, or one that is revoked or expired.
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Too many requests from this address.
          headers:
            Retry-After:
              description: Seconds to wait.
              schema:
                type: integer
        '503':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: The database does not answer.
          headers:
            Retry-After:
              description: Seconds to wait.
              schema:
                type: integer
  /api/v1/calculations/{calculation_id}/:
    post:
      operationId: calculate
      description: Run a calculation. Nothing is stored.
      parameters:
      - in: path
        name: calculation_id
        schema:
          type: string
        required: true
      tags:
      - calculations
      requestBody:
        content:
          application/json:
            schema:
              type: object
              additionalProperties: {}
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Working'
          description: Done.
        '400':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Bad input, or an unknown key.
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: No token, or one that is revoked or expired.
        '403':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Your role may not, or the token is read-only.
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Not there, or in a project that is not yours.
        '413':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: The body is too large, or holds too many items.
        '415':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: The body is not of this media type.
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Too many requests from this address.
          headers:
            Retry-After:
              description: Seconds to wait.
              schema:
                type: integer
        '503':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: The database does not answer.
          headers:
            Retry-After:
              description: Seconds to wait.
              schema:
                type: integer
        '507':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: The server's disk is full.
  /api/v1/doubts/:
    get:
      operationId: doubts
      description: The doubts that wait on a supervisor, and those listed at an upgrade.
      parameters:
      - in: query
        name: after
        schema:
          type: string
          format: uuid
        description: Set by `next`.
        allowEmptyValue: true
      - in: query
        name: page_size
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
        allowEmptyValue: true
      - in: query
        name: project
        schema:
          type: string
          minLength: 1
        description: Its code.
        required: true
      tags:
      - doubts
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/DoubtPage'
          description: Done.
        '400':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Bad input, or an unknown key.
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: No token, or one that is revoked or expired.
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Not there, or in a project that is not yours.
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Too many requests from this address.
          headers:
            Retry-After:
              description: Seconds to wait.
              schema:
                type: integer
        '503':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: The database does not answer.
          headers:
            Retry-After:
              description: Seconds to wait.
              schema:
                type: integer
  /api/v1/doubts/{doubt_id}/answer/:
    post:
      operationId: answer_doubt
      description: Settle a doubt, withdraw the acceptance, or take up one that was
        listed at an upgrade.
      parameters:
      - in: path
        name: doubt_id
        schema:
          type: string
          format: uuid
        required: true
      tags:
      - doubts
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/AnswerDoubtRequest'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Answered'
          description: Done.
        '400':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Bad input, or an unknown key.
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: No token, or one that is revoked or expired.
        '403':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Your role may not, or the token is read-only.
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Not there, or in a project that is not yours.
        '409':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: It is not in the state needed.
        '413':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: The body is too large, or holds too many items.
        '415':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: The body is not of this media type.
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Too many requests from this address.
          headers:
            Retry-After:
              description: Seconds to wait.
              schema:
                type: integer
        '503':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: The database does not answer.
          headers:
            Retry-After:
              description: Seconds to wait.
              schema:
                type: integer
        '507':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: The server's disk is full.
  /api/v1/equipment/:
    get:
      operationId: equipment
      description: A project's jacks and gauges in use, each with its latest calibration.
      parameters:
      - in: query
        name: after
        schema:
          type: integer
          minimum: 0
          default: 0
        description: Set by `next`.
        allowEmptyValue: true
      - in: query
        name: page_size
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
        allowEmptyValue: true
      - in: query
        name: project
        schema:
          type: string
          minLength: 1
        description: Its code.
        required: true
      tags:
      - equipment
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/InstrumentPage'
          description: Done.
        '400':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Bad input, or an unknown key.
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: No token, or one that is revoked or expired.
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Not there, or in a project that is not yours.
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Too many requests from this address.
          headers:
            Retry-After:
              description: Seconds to wait.
              schema:
                type: integer
        '503':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: The database does not answer.
          headers:
            Retry-After:
              description: Seconds to wait.
              schema:
                type: integer
  /api/v1/evaluate/:
    post:
      operationId: evaluate
      description: Judge a sheet. Nothing is stored.
      tags:
      - evaluate
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/SheetRequest'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Result'
          description: Done.
        '400':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Bad input, or an unknown key.
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: No token, or one that is revoked or expired.
        '403':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Your role may not, or the token is read-only.
        '413':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: The body is too large, or holds too many items.
        '415':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: The body is not of this media type.
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Too many requests from this address.
          headers:
            Retry-After:
              description: Seconds to wait.
              schema:
                type: integer
        '503':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: The database does not answer.
          headers:
            Retry-After:
              description: Seconds to wait.
              schema:
                type: integer
        '507':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: The server's disk is full.
  /api/v1/grout-batches/:
    get:
      operationId: grout_batches
      description: Each batch of grout, with its laboratory results and its anchors.
        Write a `grout_sample`.
      parameters:
      - in: query
        name: after
        schema:
          type: string
          default: ''
        description: As `next` gives it.
        allowEmptyValue: true
      - in: query
        name: page_size
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
        allowEmptyValue: true
      - in: query
        name: project
        schema:
          type: string
          minLength: 1
        required: true
      tags:
      - grout-batches
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/BatchPage'
          description: Done.
        '400':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Bad input, or an unknown key.
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: No token, or one that is revoked or expired.
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Not there, or in a project that is not yours.
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Too many requests from this address.
          headers:
            Retry-After:
              description: Seconds to wait.
              schema:
                type: integer
        '503':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: The database does not answer.
          headers:
            Retry-After:
              description: Seconds to wait.
              schema:
                type: integer
  /api/v1/load-tests/:
    get:
      operationId: load_tests
      description: A project's tests, in the order in which they were started.
      parameters:
      - in: query
        name: after
        schema:
          type: string
          format: uuid
        description: Set by `next`.
        allowEmptyValue: true
      - in: query
        name: anchor
        schema:
          type: string
        description: Its name or id.
        allowEmptyValue: true
      - in: query
        name: page_size
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
        allowEmptyValue: true
      - in: query
        name: project
        schema:
          type: string
          minLength: 1
        description: Its code.
        required: true
      - in: query
        name: state
        schema:
          enum:
          - open
          - submitted
          - decided
          type: string
          x-spec-enum-id: 60776838d860da2e
        description: |-
          * `open` - open
          * `submitted` - submitted
          * `decided` - decided
        allowEmptyValue: true
      tags:
      - load-tests
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/LoadTestRowPage'
          description: Done.
        '400':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Bad input, or an unknown key.
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: No token, or one that is revoked or expired.
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Not there, or in a project that is not yours.
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Too many requests from this address.
          headers:
            Retry-After:
              description: Seconds to wait.
              schema:
                type: integer
        '503':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: The database does not answer.
          headers:
            Retry-After:
              description: Seconds to wait.
              schema:
                type: integer
    post:
      operationId: start_load_test
      description: 'Start a test: 201. Sent again, it gives the same test: 200.'
      tags:
      - load-tests
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/StartRequest'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/LoadTest'
          description: Done.
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/LoadTest'
          description: Made.
        '400':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Bad input, or an unknown key.
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: No token, or one that is revoked or expired.
        '403':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Your role may not, or the token is read-only.
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Not there, or in a project that is not yours.
        '409':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: It is not in the state needed.
        '413':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: The body is too large, or holds too many items.
        '415':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: The body is not of this media type.
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Too many requests from this address.
          headers:
            Retry-After:
              description: Seconds to wait.
              schema:
                type: integer
        '503':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: The database does not answer.
          headers:
            Retry-After:
              description: Seconds to wait.
              schema:
                type: integer
        '507':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: The server's disk is full.
  /api/v1/load-tests/{test_id}/:
    get:
      operationId: load_test
      description: A test with its plan, its latest evaluation and its decision.
      parameters:
      - in: path
        name: test_id
        schema:
          type: string
          format: uuid
        required: true
      tags:
      - load-tests
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/LoadTest'
          description: Done.
        '400':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Bad input, or an unknown key.
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: No token, or one that is revoked or expired.
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Not there, or in a project that is not yours.
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Too many requests from this address.
          headers:
            Retry-After:
              description: Seconds to wait.
              schema:
                type: integer
        '503':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: The database does not answer.
          headers:
            Retry-After:
              description: Seconds to wait.
              schema:
                type: integer
  /api/v1/load-tests/{test_id}/certificate/:
    get:
      operationId: certificate
      description: 'The PDF: as issued, once the test is decided, and until then a
        draft.'
      parameters:
      - in: path
        name: test_id
        schema:
          type: string
          format: uuid
        required: true
      tags:
      - load-tests
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/pdf:
              schema:
                type: string
                format: binary
          description: Done.
        '400':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Bad input, or an unknown key.
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: No token, or one that is revoked or expired.
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Not there, or in a project that is not yours.
        '409':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: It is not in the state needed.
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Too many requests from this address.
          headers:
            Retry-After:
              description: Seconds to wait.
              schema:
                type: integer
        '503':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: The database does not answer.
          headers:
            Retry-After:
              description: Seconds to wait.
              schema:
                type: integer
  /api/v1/load-tests/{test_id}/readings/:
    get:
      operationId: readings
      description: Every version of every reading, in the order received.
      parameters:
      - in: query
        name: after
        schema:
          type: integer
          maximum: 4611686018427387904
          minimum: 0
          format: int64
          default: 0
        allowEmptyValue: true
      - in: query
        name: page_size
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
        allowEmptyValue: true
      - in: path
        name: test_id
        schema:
          type: string
          format: uuid
        required: true
      tags:
      - load-tests
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ReadingPage'
          description: Done.
        '400':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Bad input, or an unknown key.
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: No token, or one that is revoked or expired.
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Not there, or in a project that is not yours.
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Too many requests from this address.
          headers:
            Retry-After:
              description: Seconds to wait.
              schema:
                type: integer
        '503':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: The database does not answer.
          headers:
            Retry-After:
              description: Seconds to wait.
              schema:
                type: integer
    post:
      operationId: record_readings
      description: Store readings. Each gets its own outcome, and a bad one blocks
        no other.
      parameters:
      - in: path
        name: test_id
        schema:
          type: string
          format: uuid
        required: true
      tags:
      - load-tests
      requestBody:
        content:
          application/json:
            schema:
              type: array
              items:
                $ref: '#/components/schemas/SentReadingRequest'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Outcomes'
          description: Done.
        '400':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Bad input, or an unknown key.
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: No token, or one that is revoked or expired.
        '403':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Your role may not, or the token is read-only.
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Not there, or in a project that is not yours.
        '413':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: The body is too large, or holds too many items.
        '415':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: The body is not of this media type.
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Too many requests from this address.
          headers:
            Retry-After:
              description: Seconds to wait.
              schema:
                type: integer
        '503':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: The database does not answer.
          headers:
            Retry-After:
              description: Seconds to wait.
              schema:
                type: integer
        '507':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: The server's disk is full.
  /api/v1/load-tests/{test_id}/reopen/:
    post:
      operationId: reopen
      description: Withdraw the decision, which stays in the history, and open the
        test again.
      parameters:
      - in: path
        name: test_id
        schema:
          type: string
          format: uuid
        required: true
      tags:
      - load-tests
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ReopenRequest'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/LoadTest'
          description: Done.
        '400':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Bad input, or an unknown key.
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: No token, or one that is revoked or expired.
        '403':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Your role may not, or the token is read-only.
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Not there, or in a project that is not yours.
        '409':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: It is not in the state needed.
        '413':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: The body is too large, or holds too many items.
        '415':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: The body is not of this media type.
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Too many requests from this address.
          headers:
            Retry-After:
              description: Seconds to wait.
              schema:
                type: integer
        '503':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: The database does not answer.
          headers:
            Retry-After:
              description: Seconds to wait.
              schema:
                type: integer
        '507':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: The server's disk is full.
  /api/v1/load-tests/{test_id}/review/:
    post:
      operationId: review
      description: Decide on exactly this evaluation.
      parameters:
      - in: path
        name: test_id
        schema:
          type: string
          format: uuid
        required: true
      tags:
      - load-tests
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ReviewRequest'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/LoadTest'
          description: Done.
        '400':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Bad input, or an unknown key.
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: No token, or one that is revoked or expired.
        '403':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Your role may not, or the token is read-only.
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Not there, or in a project that is not yours.
        '409':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: It is not in the state needed.
        '413':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: The body is too large, or holds too many items.
        '415':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: The body is not of this media type.
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Too many requests from this address.
          headers:
            Retry-After:
              description: Seconds to wait.
              schema:
                type: integer
        '503':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: The database does not answer.
          headers:
            Retry-After:
              description: Seconds to wait.
              schema:
                type: integer
        '507':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: The server's disk is full.
  /api/v1/load-tests/{test_id}/sheet/:
    get:
      operationId: sheet
      description: The test as a sheet, which `evaluate/` and `anchorsite evaluate`
        take.
      parameters:
      - in: path
        name: test_id
        schema:
          type: string
          format: uuid
        required: true
      tags:
      - load-tests
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Sheet'
          description: Done.
        '400':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Bad input, or an unknown key.
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: No token, or one that is revoked or expired.
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Not there, or in a project that is not yours.
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Too many requests from this address.
          headers:
            Retry-After:
              description: Seconds to wait.
              schema:
                type: integer
        '503':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: The database does not answer.
          headers:
            Retry-After:
              description: Seconds to wait.
              schema:
                type: integer
  /api/v1/load-tests/{test_id}/submit/:
    post:
      operationId: submit
      description: Close the test for review.
      parameters:
      - in: path
        name: test_id
        schema:
          type: string
          format: uuid
        required: true
      tags:
      - load-tests
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/LoadTest'
          description: Done.
        '400':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Bad input, or an unknown key.
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: No token, or one that is revoked or expired.
        '403':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Your role may not, or the token is read-only.
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Not there, or in a project that is not yours.
        '409':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: It is not in the state needed.
        '413':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: The body is too large, or holds too many items.
        '415':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: The body is not of this media type.
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Too many requests from this address.
          headers:
            Retry-After:
              description: Seconds to wait.
              schema:
                type: integer
        '503':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: The database does not answer.
          headers:
            Retry-After:
              description: Seconds to wait.
              schema:
                type: integer
        '507':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: The server's disk is full.
  /api/v1/load-tests/{test_id}/take-back/:
    post:
      operationId: take_back
      description: Open a submitted test again, before it is decided.
      parameters:
      - in: path
        name: test_id
        schema:
          type: string
          format: uuid
        required: true
      tags:
      - load-tests
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/TakeBackRequest'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/LoadTest'
          description: Done.
        '400':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Bad input, or an unknown key.
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: No token, or one that is revoked or expired.
        '403':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Your role may not, or the token is read-only.
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Not there, or in a project that is not yours.
        '409':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: It is not in the state needed.
        '413':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: The body is too large, or holds too many items.
        '415':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: The body is not of this media type.
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Too many requests from this address.
          headers:
            Retry-After:
              description: Seconds to wait.
              schema:
                type: integer
        '503':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: The database does not answer.
          headers:
            Retry-After:
              description: Seconds to wait.
              schema:
                type: integer
        '507':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: The server's disk is full.
  /api/v1/me/:
    get:
      operationId: me
      description: The user and their projects.
      tags:
      - me
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Me'
          description: Done.
        '400':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Bad input, or an unknown key.
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: No token, or one that is revoked or expired.
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Too many requests from this address.
          headers:
            Retry-After:
              description: Seconds to wait.
              schema:
                type: integer
        '503':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: The database does not answer.
          headers:
            Retry-After:
              description: Seconds to wait.
              schema:
                type: integer
  /api/v1/nonconformities/:
    get:
      operationId: nonconformities
      description: A project's nonconformities, oldest first.
      parameters:
      - in: query
        name: after
        schema:
          type: integer
          maximum: 4611686018427387904
          minimum: 0
          format: int64
          default: 0
        allowEmptyValue: true
      - in: query
        name: open
        schema:
          type: boolean
          nullable: true
        allowEmptyValue: true
      - in: query
        name: page_size
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
        allowEmptyValue: true
      - in: query
        name: project
        schema:
          type: string
          minLength: 1
        required: true
      tags:
      - nonconformities
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/NonconformityPage'
          description: Done.
        '400':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Bad input, or an unknown key.
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: No token, or one that is revoked or expired.
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Not there, or in a project that is not yours.
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Too many requests from this address.
          headers:
            Retry-After:
              description: Seconds to wait.
              schema:
                type: integer
        '503':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: The database does not answer.
          headers:
            Retry-After:
              description: Seconds to wait.
              schema:
                type: integer
  /api/v1/nonconformities/{nonconformity_id}/close/:
    post:
      operationId: close_nonconformity
      description: Close a nonconformity, with a reason.
      parameters:
      - in: path
        name: nonconformity_id
        schema:
          type: integer
        required: true
      tags:
      - nonconformities
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ReasonRequest'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Nonconformity'
          description: Done.
        '400':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Bad input, or an unknown key.
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: No token, or one that is revoked or expired.
        '403':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Your role may not, or the token is read-only.
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Not there, or in a project that is not yours.
        '409':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: It is not in the state needed.
        '413':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: The body is too large, or holds too many items.
        '415':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: The body is not of this media type.
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Too many requests from this address.
          headers:
            Retry-After:
              description: Seconds to wait.
              schema:
                type: integer
        '503':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: The database does not answer.
          headers:
            Retry-After:
              description: Seconds to wait.
              schema:
                type: integer
        '507':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: The server's disk is full.
  /api/v1/projects/:
    get:
      operationId: projects
      description: The user's projects, archived ones too, by code.
      parameters:
      - in: query
        name: after
        schema:
          type: string
          default: ''
        description: Set by `next`.
        allowEmptyValue: true
      - in: query
        name: page_size
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
        allowEmptyValue: true
      tags:
      - projects
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ProjectPage'
          description: Done.
        '400':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Bad input, or an unknown key.
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: No token, or one that is revoked or expired.
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Too many requests from this address.
          headers:
            Retry-After:
              description: Seconds to wait.
              schema:
                type: integer
        '503':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: The database does not answer.
          headers:
            Retry-After:
              description: Seconds to wait.
              schema:
                type: integer
  /api/v1/projects/{code}/exports/archive/:
    get:
      operationId: export_archive
      description: The whole project, for a supervisor.
      parameters:
      - in: path
        name: code
        schema:
          type: string
        required: true
      tags:
      - projects
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/zip:
              schema:
                type: string
                format: binary
          description: Done.
        '400':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Bad input, or an unknown key.
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: No token, or one that is revoked or expired.
        '403':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Your role may not, or the token is read-only.
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Not there, or in a project that is not yours.
        '409':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: It is not in the state needed.
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Too many requests from this address.
          headers:
            Retry-After:
              description: Seconds to wait.
              schema:
                type: integer
        '503':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: The database does not answer.
          headers:
            Retry-After:
              description: Seconds to wait.
              schema:
                type: integer
  /api/v1/projects/{code}/exports/readings/:
    get:
      operationId: export_readings
      description: The readings that count, of every test.
      parameters:
      - in: path
        name: code
        schema:
          type: string
        required: true
      - in: query
        name: format
        schema:
          enum:
          - xlsx
          - excel-csv
          - csv
          type: string
          x-spec-enum-id: afdd81dded54ea6d
          default: xlsx
        description: |-
          `csv` is the same in every language, and always in kN, mm and m.

          * `xlsx` - xlsx
          * `excel-csv` - excel-csv
          * `csv` - csv
        allowEmptyValue: true
      tags:
      - projects
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
            text/csv:
              schema:
                type: string
                format: binary
          description: Done.
        '400':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Bad input, or an unknown key.
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: No token, or one that is revoked or expired.
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Not there, or in a project that is not yours.
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Too many requests from this address.
          headers:
            Retry-After:
              description: Seconds to wait.
              schema:
                type: integer
        '503':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: The database does not answer.
          headers:
            Retry-After:
              description: Seconds to wait.
              schema:
                type: integer
  /api/v1/projects/{code}/exports/register/:
    get:
      operationId: export_register
      description: Each anchor with its design, status and test figures.
      parameters:
      - in: path
        name: code
        schema:
          type: string
        required: true
      - in: query
        name: format
        schema:
          enum:
          - xlsx
          - excel-csv
          - csv
          type: string
          x-spec-enum-id: afdd81dded54ea6d
          default: xlsx
        description: |-
          `csv` is the same in every language, and always in kN, mm and m.

          * `xlsx` - xlsx
          * `excel-csv` - excel-csv
          * `csv` - csv
        allowEmptyValue: true
      tags:
      - projects
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
            text/csv:
              schema:
                type: string
                format: binary
          description: Done.
        '400':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Bad input, or an unknown key.
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: No token, or one that is revoked or expired.
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Not there, or in a project that is not yours.
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Too many requests from this address.
          headers:
            Retry-After:
              description: Seconds to wait.
              schema:
                type: integer
        '503':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: The database does not answer.
          headers:
            Retry-After:
              description: Seconds to wait.
              schema:
                type: integer
  /api/v1/projects/{code}/monitoring/:
    get:
      operationId: monitoring
      description: How each monitored anchor stands, the most pressing first, and
        the checks that are due.
      parameters:
      - in: path
        name: code
        schema:
          type: string
        required: true
      tags:
      - projects
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Monitoring'
          description: Done.
        '400':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Bad input, or an unknown key.
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: No token, or one that is revoked or expired.
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Not there, or in a project that is not yours.
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Too many requests from this address.
          headers:
            Retry-After:
              description: Seconds to wait.
              schema:
                type: integer
        '503':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: The database does not answer.
          headers:
            Retry-After:
              description: Seconds to wait.
              schema:
                type: integer
  /api/v1/projects/{code}/protocols/:
    get:
      operationId: protocols
      description: A project's versions of the protocol, oldest first.
      parameters:
      - in: query
        name: after
        schema:
          type: integer
          minimum: 0
          default: 0
        description: Set by `next`.
        allowEmptyValue: true
      - in: path
        name: code
        schema:
          type: string
        required: true
      - in: query
        name: page_size
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
        allowEmptyValue: true
      tags:
      - projects
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ProtocolPage'
          description: Done.
        '400':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Bad input, or an unknown key.
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: No token, or one that is revoked or expired.
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Not there, or in a project that is not yours.
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Too many requests from this address.
          headers:
            Retry-After:
              description: Seconds to wait.
              schema:
                type: integer
        '503':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: The database does not answer.
          headers:
            Retry-After:
              description: Seconds to wait.
              schema:
                type: integer
  /api/v1/projects/{code}/protocols/{protocol_version}/:
    get:
      operationId: protocol
      description: One version, with the design that it covers.
      parameters:
      - in: path
        name: code
        schema:
          type: string
        required: true
      - in: path
        name: protocol_version
        schema:
          type: integer
        required: true
      tags:
      - projects
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/WholeProtocol'
          description: Done.
        '400':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Bad input, or an unknown key.
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: No token, or one that is revoked or expired.
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Not there, or in a project that is not yours.
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Too many requests from this address.
          headers:
            Retry-After:
              description: Seconds to wait.
              schema:
                type: integer
        '503':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: The database does not answer.
          headers:
            Retry-After:
              description: Seconds to wait.
              schema:
                type: integer
  /api/v1/projects/{code}/protocols/{protocol_version}/approve/:
    post:
      operationId: approve_protocol
      description: Approve exactly the draft that had this fingerprint.
      parameters:
      - in: path
        name: code
        schema:
          type: string
        required: true
      - in: path
        name: protocol_version
        schema:
          type: integer
        required: true
      tags:
      - projects
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ProtocolAnswerRequest'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/WholeProtocol'
          description: Done.
        '400':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Bad input, or an unknown key.
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: No token, or one that is revoked or expired.
        '403':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Your role may not, or the token is read-only.
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Not there, or in a project that is not yours.
        '409':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: It is not in the state needed.
        '413':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: The body is too large, or holds too many items.
        '415':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: The body is not of this media type.
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Too many requests from this address.
          headers:
            Retry-After:
              description: Seconds to wait.
              schema:
                type: integer
        '503':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: The database does not answer.
          headers:
            Retry-After:
              description: Seconds to wait.
              schema:
                type: integer
        '507':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: The server's disk is full.
  /api/v1/projects/{code}/protocols/{protocol_version}/send-back/:
    post:
      operationId: send_back_protocol
      description: Send the draft back, with a comment that says what must change.
      parameters:
      - in: path
        name: code
        schema:
          type: string
        required: true
      - in: path
        name: protocol_version
        schema:
          type: integer
        required: true
      tags:
      - projects
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ProtocolAnswerRequest'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/WholeProtocol'
          description: Done.
        '400':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Bad input, or an unknown key.
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: No token, or one that is revoked or expired.
        '403':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Your role may not, or the token is read-only.
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Not there, or in a project that is not yours.
        '409':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: It is not in the state needed.
        '413':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: The body is too large, or holds too many items.
        '415':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: The body is not of this media type.
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Too many requests from this address.
          headers:
            Retry-After:
              description: Seconds to wait.
              schema:
                type: integer
        '503':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: The database does not answer.
          headers:
            Retry-After:
              description: Seconds to wait.
              schema:
                type: integer
        '507':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: The server's disk is full.
  /api/v1/projects/{code}/protocols/copies/:
    get:
      operationId: method_copies
      description: Each built-in method as a specification, to name, change and send
        in `own_methods`.
      parameters:
      - in: path
        name: code
        schema:
          type: string
        required: true
      tags:
      - projects
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CopyPage'
          description: Done.
        '400':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Bad input, or an unknown key.
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: No token, or one that is revoked or expired.
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Not there, or in a project that is not yours.
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Too many requests from this address.
          headers:
            Retry-After:
              description: Seconds to wait.
              schema:
                type: integer
        '503':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: The database does not answer.
          headers:
            Retry-After:
              description: Seconds to wait.
              schema:
                type: integer
  /api/v1/projects/{code}/protocols/counts/:
    get:
      operationId: protocol_counts
      description: Tests and checks that are due, against those done.
      parameters:
      - in: path
        name: code
        schema:
          type: string
        required: true
      tags:
      - projects
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Counts'
          description: Done.
        '400':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Bad input, or an unknown key.
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: No token, or one that is revoked or expired.
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Not there, or in a project that is not yours.
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Too many requests from this address.
          headers:
            Retry-After:
              description: Seconds to wait.
              schema:
                type: integer
        '503':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: The database does not answer.
          headers:
            Retry-After:
              description: Seconds to wait.
              schema:
                type: integer
  /api/v1/projects/{code}/protocols/draft/:
    post:
      operationId: draft_protocol
      description: Change the draft, which starts as a copy of the version in force.
        Absent keys stay.
      parameters:
      - in: path
        name: code
        schema:
          type: string
        required: true
      tags:
      - projects
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ProtocolDraftRequest'
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/WholeProtocol'
          description: Done.
        '400':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Bad input, or an unknown key.
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: No token, or one that is revoked or expired.
        '403':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Your role may not, or the token is read-only.
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Not there, or in a project that is not yours.
        '413':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: The body is too large, or holds too many items.
        '415':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: The body is not of this media type.
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Too many requests from this address.
          headers:
            Retry-After:
              description: Seconds to wait.
              schema:
                type: integer
        '503':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: The database does not answer.
          headers:
            Retry-After:
              description: Seconds to wait.
              schema:
                type: integer
        '507':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: The server's disk is full.
  /api/v1/projects/{code}/webhooks/:
    get:
      operationId: webhooks
      description: Where each change of an anchor's status is sent. For supervisors.
      parameters:
      - in: path
        name: code
        schema:
          type: string
        required: true
      tags:
      - projects
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/WebhookPage'
          description: Done.
        '400':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Bad input, or an unknown key.
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: No token, or one that is revoked or expired.
        '403':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Your role may not, or the token is read-only.
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Not there, or in a project that is not yours.
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Too many requests from this address.
          headers:
            Retry-After:
              description: Seconds to wait.
              schema:
                type: integer
        '503':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: The database does not answer.
          headers:
            Retry-After:
              description: Seconds to wait.
              schema:
                type: integer
    post:
      operationId: add_webhook
      description: Send each change of status to this address, signed as Standard
        Webhooks says.
      parameters:
      - in: path
        name: code
        schema:
          type: string
        required: true
      tags:
      - projects
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/WebhookAddressRequest'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/NewWebhook'
          description: Made.
        '400':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Bad input, or an unknown key.
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: No token, or one that is revoked or expired.
        '403':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Your role may not, or the token is read-only.
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Not there, or in a project that is not yours.
        '409':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: It is not in the state needed.
        '413':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: The body is too large, or holds too many items.
        '415':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: The body is not of this media type.
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Too many requests from this address.
          headers:
            Retry-After:
              description: Seconds to wait.
              schema:
                type: integer
        '503':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: The database does not answer.
          headers:
            Retry-After:
              description: Seconds to wait.
              schema:
                type: integer
        '507':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: The server's disk is full.
  /api/v1/quantities/:
    get:
      operationId: quantities
      description: What is paid for in a period, by Guide chapter 6.
      parameters:
      - in: query
        name: first
        schema:
          type: string
          format: date
        description: In the site's time zone.
        allowEmptyValue: true
      - in: query
        name: last
        schema:
          type: string
          format: date
        description: This day is included.
        allowEmptyValue: true
      - in: query
        name: project
        schema:
          type: string
          minLength: 1
        description: Its code.
        required: true
      tags:
      - quantities
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Quantities'
          description: Done.
        '400':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Bad input, or an unknown key.
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: No token, or one that is revoked or expired.
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Not there, or in a project that is not yours.
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Too many requests from this address.
          headers:
            Retry-After:
              description: Seconds to wait.
              schema:
                type: integer
        '503':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: The database does not answer.
          headers:
            Retry-After:
              description: Seconds to wait.
              schema:
                type: integer
  /api/v1/record-forms/:
    get:
      operationId: record_forms
      description: The keys, units and ranges of each kind of record.
      tags:
      - record-forms
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/FormPage'
          description: Done.
        '400':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Bad input, or an unknown key.
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: No token, or one that is revoked or expired.
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Too many requests from this address.
          headers:
            Retry-After:
              description: Seconds to wait.
              schema:
                type: integer
        '503':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: The database does not answer.
          headers:
            Retry-After:
              description: Seconds to wait.
              schema:
                type: integer
  /api/v1/records/{record_id}/settle/:
    post:
      operationId: settle_record
      description: Use or dismiss a tablet's version that was set aside.
      parameters:
      - in: path
        name: record_id
        schema:
          type: string
          format: uuid
        required: true
      tags:
      - records
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/SettleRequest'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Record'
          description: Done.
        '400':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Bad input, or an unknown key.
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: No token, or one that is revoked or expired.
        '403':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Your role may not, or the token is read-only.
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Not there, or in a project that is not yours.
        '409':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: It is not in the state needed.
        '413':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: The body is too large, or holds too many items.
        '415':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: The body is not of this media type.
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Too many requests from this address.
          headers:
            Retry-After:
              description: Seconds to wait.
              schema:
                type: integer
        '503':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: The database does not answer.
          headers:
            Retry-After:
              description: Seconds to wait.
              schema:
                type: integer
        '507':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: The server's disk is full.
  /api/v1/records/{record_id}/withdraw/:
    post:
      operationId: withdraw_record
      description: Withdraw a record of a kind that repeats, such as an insulation
        test.
      parameters:
      - in: path
        name: record_id
        schema:
          type: string
          format: uuid
        required: true
      tags:
      - records
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ReasonRequest'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Record'
          description: Done.
        '400':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Bad input, or an unknown key.
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: No token, or one that is revoked or expired.
        '403':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Your role may not, or the token is read-only.
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Not there, or in a project that is not yours.
        '409':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: It is not in the state needed.
        '413':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: The body is too large, or holds too many items.
        '415':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: The body is not of this media type.
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Too many requests from this address.
          headers:
            Retry-After:
              description: Seconds to wait.
              schema:
                type: integer
        '503':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: The database does not answer.
          headers:
            Retry-After:
              description: Seconds to wait.
              schema:
                type: integer
        '507':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: The server's disk is full.
  /api/v1/stressing-order/:
    get:
      operationId: stressing_order
      description: 'Each row of anchors: the order of stressing that is proposed,
        and the one that was taken.'
      parameters:
      - in: query
        name: after
        schema:
          type: string
          default: 0-0
          pattern: ^[0-9]{1,18}-[0-9]{1,9}$
        description: As `next` gives it.
        allowEmptyValue: true
      - in: query
        name: page_size
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
        allowEmptyValue: true
      - in: query
        name: project
        schema:
          type: string
          minLength: 1
        required: true
      tags:
      - stressing-order
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/RowPage'
          description: Done.
        '400':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Bad input, or an unknown key.
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: No token, or one that is revoked or expired.
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Not there, or in a project that is not yours.
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: Too many requests from this address.
          headers:
            Retry-After:
              description: Seconds to wait.
              schema:
                type: integer
        '503':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Error'
          description: The database does not answer.
          headers:
            Retry-After:
              description: Seconds to wait.
              schema:
                type: integer
components:
  schemas:
    Acceptance:
      type: object
      properties:
        anchor_id:
          type: string
          format: uuid
        project:
          type: string
        anchor:
          type: string
        work_front:
          type: string
        ground_zone:
          type: string
        anchor_type:
          type: string
        status:
          enum:
          - planned
          - installed
          - in_test
          - awaiting_review
          - accepted
          - accepted_with_reservation
          - rejected
          - replaced
          type: string
          description: |-
            * `planned` - planned
            * `installed` - installed
            * `in_test` - in_test
            * `awaiting_review` - awaiting_review
            * `accepted` - accepted
            * `accepted_with_reservation` - accepted_with_reservation
            * `rejected` - rejected
            * `replaced` - replaced
          x-spec-enum-id: f52cfd4a2bb3efec
        sample:
          enum:
          - incomplete
          - failed
          - passed
          - passed_after_failure
          - sacrificial
          - null
          type: string
          x-spec-enum-id: b78f9397b38e2551
          nullable: true
          description: |-
            Where tests are by sample: what that shows of an anchor that was not tested.

            * `incomplete` - incomplete
            * `failed` - failed
            * `passed` - passed
            * `passed_after_failure` - passed_after_failure
            * `sacrificial` - sacrificial
        removed:
          type: boolean
          description: True only in answer to `changed_since`.
        changed_at:
          type: string
          format: date-time
        tested_on:
          type: string
          format: date
          nullable: true
          description: In the project's time zone.
        load_test_id:
          type: string
          format: uuid
          nullable: true
        method:
          type: string
          nullable: true
        kind:
          type: string
          nullable: true
        verdict:
          enum:
          - pass
          - fail
          - incomplete
          - complete
          - null
          type: string
          description: |-
            * `pass` - pass
            * `fail` - fail
            * `incomplete` - incomplete
            * `complete` - complete
          x-spec-enum-id: a9ad752fa8dcfb26
          nullable: true
        decided_by:
          type: string
          nullable: true
        decided_at:
          type: string
          format: date-time
          nullable: true
        lock_off_load_kn:
          type: number
          format: double
          nullable: true
        proof_load_kn:
          type: number
          format: double
          nullable: true
        creep_index_mm:
          type: number
          format: double
          nullable: true
        creep_limit_mm:
          type: number
          format: double
          nullable: true
        creep_judged:
          type: boolean
          nullable: true
        apparent_free_length_m:
          type: number
          format: double
          nullable: true
        free_length_min_m:
          type: number
          format: double
          nullable: true
        free_length_max_m:
          type: number
          format: double
          nullable: true
        doubts:
          type: array
          items:
            $ref: '#/components/schemas/RowDoubt'
          description: Why an accepted anchor awaits review again.
      required:
      - anchor
      - anchor_id
      - anchor_type
      - apparent_free_length_m
      - changed_at
      - creep_index_mm
      - creep_judged
      - creep_limit_mm
      - decided_at
      - decided_by
      - doubts
      - free_length_max_m
      - free_length_min_m
      - ground_zone
      - kind
      - load_test_id
      - lock_off_load_kn
      - method
      - project
      - proof_load_kn
      - removed
      - sample
      - status
      - tested_on
      - verdict
      - work_front
    AcceptancePage:
      type: object
      properties:
        next:
          type: string
          format: uri
          nullable: true
        results:
          type: array
          items:
            $ref: '#/components/schemas/Acceptance'
        ignored:
          type: array
          items:
            type: string
          description: The parameters that are no filter here, and so narrowed nothing.
      required:
      - ignored
      - next
      - results
    Anchor:
      type: object
      properties:
        id:
          type: string
          format: uuid
        project:
          type: string
        name:
          type: string
        status:
          type: string
        figures:
          type: object
          additionalProperties: {}
          description: The `anchor` of a sheet, with as-built lengths.
        replaced_by:
          type: string
          format: uuid
          nullable: true
        load_tests:
          type: array
          items:
            type: string
            format: uuid
        records:
          type: array
          items:
            $ref: '#/components/schemas/Record'
          description: Every version, oldest first.
        files:
          type: array
          items:
            $ref: '#/components/schemas/File'
        nonconformities:
          type: array
          items:
            $ref: '#/components/schemas/Nonconformity'
      required:
      - figures
      - files
      - id
      - load_tests
      - name
      - nonconformities
      - project
      - records
      - replaced_by
      - status
    AnchorRow:
      type: object
      properties:
        anchor_id:
          type: string
          format: uuid
        project:
          type: string
        name:
          type: string
        work_front:
          type: string
        ground_zone:
          type: string
        anchor_type:
          type: string
        status:
          enum:
          - planned
          - installed
          - in_test
          - awaiting_review
          - accepted
          - accepted_with_reservation
          - rejected
          - replaced
          type: string
          description: |-
            * `planned` - planned
            * `installed` - installed
            * `in_test` - in_test
            * `awaiting_review` - awaiting_review
            * `accepted` - accepted
            * `accepted_with_reservation` - accepted_with_reservation
            * `rejected` - rejected
            * `replaced` - replaced
          x-spec-enum-id: f52cfd4a2bb3efec
        installed_on:
          type: string
          format: date
          nullable: true
        chainage_m:
          type: number
          format: double
          nullable: true
        level_m:
          type: number
          format: double
          nullable: true
        replaced_by:
          type: string
          format: uuid
          nullable: true
      required:
      - anchor_id
      - anchor_type
      - chainage_m
      - ground_zone
      - installed_on
      - level_m
      - name
      - project
      - replaced_by
      - status
      - work_front
    AnchorRowPage:
      type: object
      properties:
        next:
          type: string
          format: uri
          nullable: true
        results:
          type: array
          items:
            $ref: '#/components/schemas/AnchorRow'
        ignored:
          type: array
          items:
            type: string
          description: The parameters that are no filter here, and so narrowed nothing.
      required:
      - ignored
      - next
      - results
    AnswerDoubtRequest:
      type: object
      properties:
        answer:
          enum:
          - settle
          - withdraw
          - take_up
          type: string
          description: |-
            * `settle` - settle
            * `withdraw` - withdraw
            * `take_up` - take_up
          x-spec-enum-id: 5b08cfc952089220
        reason:
          type: string
          minLength: 1
          maxLength: 2000
        everywhere:
          type: boolean
          default: false
          description: On every anchor of its group.
      required:
      - answer
      - reason
      additionalProperties: false
    Answered:
      type: object
      properties:
        anchors:
          type: integer
        left:
          type: integer
          description: You recorded or submitted their tests.
      required:
      - anchors
      - left
    Batch:
      type: object
      properties:
        batch:
          type: string
        check:
          $ref: '#/components/schemas/Check'
        samples:
          type: array
          items:
            $ref: '#/components/schemas/Sample'
        anchors:
          type: array
          items:
            $ref: '#/components/schemas/BatchAnchor'
      required:
      - anchors
      - batch
      - check
      - samples
    BatchAnchor:
      type: object
      properties:
        anchor_id:
          type: string
          format: uuid
        anchor:
          type: string
        status:
          type: string
      required:
      - anchor
      - anchor_id
      - status
    BatchPage:
      type: object
      properties:
        next:
          type: string
          format: uri
          nullable: true
        results:
          type: array
          items:
            $ref: '#/components/schemas/Batch'
        ignored:
          type: array
          items:
            type: string
          description: The parameters that are no filter here, and so narrowed nothing.
      required:
      - ignored
      - next
      - results
    Calculation:
      type: object
      properties:
        id:
          type: string
        title:
          type: string
        source:
          type: string
        assumptions:
          type: array
          items:
            type: string
        inputs:
          type: array
          items:
            type: object
            additionalProperties: {}
        example:
          type: object
          additionalProperties: {}
      required:
      - assumptions
      - example
      - id
      - inputs
      - source
      - title
    CalculationPage:
      type: object
      properties:
        next:
          type: string
          format: uri
          nullable: true
        results:
          type: array
          items:
            $ref: '#/components/schemas/Calculation'
      required:
      - next
      - results
    Calibration:
      type: object
      properties:
        id:
          type: integer
        calibrated_on:
          type: string
          format: date
        valid_until:
          type: string
          format: date
        recorded_on:
          type: string
          format: date
          description: When the project was given it.
        reference:
          type: string
        points:
          type: array
          items:
            type: array
            items:
              type: number
              format: double
            maxItems: 2
            minItems: 2
          nullable: true
          description: Rising pairs of bar and kN.
      required:
      - calibrated_on
      - id
      - points
      - recorded_on
      - reference
      - valid_until
    Cell:
      type: object
      properties:
        data:
          description: 'Keys: serial, installed_on, silent_after_days, columns, temperature_column,
            station, thermistor, signal, sheet_unit, zero, factor, zero_c, per_degree,
            quadratic, constant, per_degree_squared, per_degree_and_reading.'
        reason:
          type: string
          maxLength: 2000
      required:
      - data
    CellRequest:
      type: object
      properties:
        data:
          description: 'Keys: serial, installed_on, silent_after_days, columns, temperature_column,
            station, thermistor, signal, sheet_unit, zero, factor, zero_c, per_degree,
            quadratic, constant, per_degree_squared, per_degree_and_reading.'
        reason:
          type: string
          maxLength: 2000
      required:
      - data
      additionalProperties: false
    Check:
      type: object
      properties:
        id:
          type: string
        message:
          type: string
        title:
          type: string
        status:
          enum:
          - pass
          - not_measured
          - fail
          type: string
          description: |-
            * `pass` - pass
            * `not_measured` - not_measured
            * `fail` - fail
          x-spec-enum-id: eafd021487f08b95
        value:
          type: number
          format: double
          nullable: true
        limit:
          type: number
          format: double
          nullable: true
        unit:
          type: string
          nullable: true
        clause:
          type: string
        doubts:
          type: array
          items:
            type: string
          description: Their ids. Absent from a result of rules version 1.
        remedy:
          type: string
          nullable: true
          description: The message ends with it too. Absent from a result of rules
            version 1.
      required:
      - clause
      - id
      - limit
      - message
      - status
      - title
      - unit
      - value
    Construction:
      type: object
      description: For drawing the plot behind Pc.
      properties:
        failure_index_mm:
          type: number
          format: double
        straight_slope_mm_per_kn:
          type: number
          format: double
          nullable: true
        points:
          type: array
          items:
            $ref: '#/components/schemas/ConstructionPoint'
          description: Absent from a result of rules version 1.
      required:
      - failure_index_mm
      - straight_slope_mm_per_kn
    ConstructionPoint:
      type: object
      properties:
        load_kn:
          type: number
          format: double
        index_mm:
          type: number
          format: double
          description: The index that the construction used.
        fitted_mm:
          type: number
          format: double
          description: The index from all the hold's readings.
        low_mm:
          type: number
          format: double
        high_mm:
          type: number
          format: double
      required:
      - fitted_mm
      - high_mm
      - index_mm
      - load_kn
      - low_mm
    Copy:
      type: object
      properties:
        kind:
          enum:
          - acceptance
          - suitability
          - investigation
          type: string
          description: |-
            * `acceptance` - acceptance
            * `suitability` - suitability
            * `investigation` - investigation
          x-spec-enum-id: b1d4f52446a39ef1
        specification:
          $ref: '#/components/schemas/Specification'
      required:
      - kind
      - specification
    CopyPage:
      type: object
      properties:
        next:
          type: string
          format: uri
          nullable: true
        results:
          type: array
          items:
            $ref: '#/components/schemas/Copy'
      required:
      - next
      - results
    Count:
      type: object
      properties:
        id:
          type: string
        label:
          type: string
        clause:
          type: string
        rule:
          type: string
        due:
          type: integer
        done:
          type: integer
        recommended:
          type: integer
          nullable: true
        met:
          type: boolean
      required:
      - clause
      - done
      - due
      - id
      - label
      - met
      - recommended
      - rule
    CountedAnchor:
      type: object
      properties:
        anchor_id:
          type: string
          format: uuid
        anchor:
          type: string
        day:
          type: string
          format: date
        basis:
          type: string
          readOnly: true
      required:
      - anchor
      - anchor_id
      - basis
      - day
    Counts:
      type: object
      properties:
        protocol_version:
          type: integer
          nullable: true
        counts:
          type: array
          items:
            $ref: '#/components/schemas/Count'
      required:
      - counts
      - protocol_version
    Criterion:
      type: object
      properties:
        at:
          enum:
          - proof
          - lower
          - lock_off
          type: string
          x-spec-enum-id: 9a7a701f0981f29b
          description: |-
            At

            * `proof` - proof
            * `lower` - lower
            * `lock_off` - lock_off
        load_percent:
          type: number
          format: double
          maximum: 100
          minimum: 1
          nullable: true
          description: The lower load
        ground:
          enum:
          - cohesive
          - other
          - null
          type: string
          x-spec-enum-id: da3cc14995eaae23
          nullable: true
          description: |-
            Only in

            * `cohesive` - cohesive
            * `other` - other
        measure:
          enum:
          - movement
          - index
          - elastic_share
          - load_loss
          - speeding_up
          - total
          type: string
          x-spec-enum-id: ae3d05e91d57d49a
          description: |-
            Measure

            * `movement` - movement
            * `index` - index
            * `elastic_share` - elastic_share
            * `load_loss` - load_loss
            * `speeding_up` - speeding_up
            * `total` - total
        start_min:
          type: number
          format: double
          maximum: 20160
          minimum: 0
          nullable: true
          description: Window from
        end_min:
          type: number
          format: double
          maximum: 20160
          minimum: 0
          nullable: true
          description: Window to
        limit_mm:
          type: number
          format: double
          maximum: 500
          minimum: 0.05
          nullable: true
          description: Limit
        limit_percent:
          type: number
          format: double
          maximum: 20
          minimum: 0.05
          nullable: true
          description: Or limit
        beyond:
          enum:
          - fail
          - hold_on
          - warn
          type: string
          x-spec-enum-id: 7c323093a8b6e64a
          description: |-
            Beyond it

            * `fail` - fail
            * `hold_on` - hold_on
            * `warn` - warn
      required:
      - at
      - beyond
      - measure
    CriterionRequest:
      type: object
      properties:
        at:
          enum:
          - proof
          - lower
          - lock_off
          type: string
          x-spec-enum-id: 9a7a701f0981f29b
          description: |-
            At

            * `proof` - proof
            * `lower` - lower
            * `lock_off` - lock_off
        load_percent:
          type: number
          format: double
          maximum: 100
          minimum: 1
          nullable: true
          description: The lower load
        ground:
          enum:
          - cohesive
          - other
          - null
          type: string
          x-spec-enum-id: da3cc14995eaae23
          nullable: true
          description: |-
            Only in

            * `cohesive` - cohesive
            * `other` - other
        measure:
          enum:
          - movement
          - index
          - elastic_share
          - load_loss
          - speeding_up
          - total
          type: string
          x-spec-enum-id: ae3d05e91d57d49a
          description: |-
            Measure

            * `movement` - movement
            * `index` - index
            * `elastic_share` - elastic_share
            * `load_loss` - load_loss
            * `speeding_up` - speeding_up
            * `total` - total
        start_min:
          type: number
          format: double
          maximum: 20160
          minimum: 0
          nullable: true
          description: Window from
        end_min:
          type: number
          format: double
          maximum: 20160
          minimum: 0
          nullable: true
          description: Window to
        limit_mm:
          type: number
          format: double
          maximum: 500
          minimum: 0.05
          nullable: true
          description: Limit
        limit_percent:
          type: number
          format: double
          maximum: 20
          minimum: 0.05
          nullable: true
          description: Or limit
        beyond:
          enum:
          - fail
          - hold_on
          - warn
          type: string
          x-spec-enum-id: 7c323093a8b6e64a
          description: |-
            Beyond it

            * `fail` - fail
            * `hold_on` - hold_on
            * `warn` - warn
      required:
      - at
      - beyond
      - measure
      additionalProperties: false
    Decision:
      type: object
      properties:
        decision:
          enum:
          - accept
          - accept_with_reservation
          - reject
          - return
          type: string
          description: |-
            * `accept` - accept
            * `accept_with_reservation` - accept_with_reservation
            * `reject` - reject
            * `return` - return
          x-spec-enum-id: 197c812822851dc3
        comment:
          type: string
        evaluation_id:
          type: string
          format: uuid
        reduced_lock_off_load_kn:
          type: number
          format: double
          nullable: true
        acknowledged:
          type: array
          items:
            type: string
          description: The warnings that were answered one by one.
        decided_by:
          type: string
        decided_at:
          type: string
          format: date-time
        seal:
          type: string
      required:
      - acknowledged
      - comment
      - decided_at
      - decided_by
      - decision
      - evaluation_id
      - reduced_lock_off_load_kn
      - seal
    DesignCheck:
      type: object
      properties:
        id:
          type: string
        message:
          type: string
        title:
          type: string
        status:
          enum:
          - pass
          - not_measured
          - fail
          type: string
          description: |-
            * `pass` - pass
            * `not_measured` - not_measured
            * `fail` - fail
          x-spec-enum-id: eafd021487f08b95
        value:
          type: number
          format: double
          nullable: true
        limit:
          type: number
          format: double
          nullable: true
        unit:
          type: string
          nullable: true
        clause:
          type: string
        doubts:
          type: array
          items:
            type: string
          description: Their ids. Absent from a result of rules version 1.
        remedy:
          type: string
          nullable: true
          description: The message ends with it too. Absent from a result of rules
            version 1.
        utilisation:
          type: number
          format: double
          nullable: true
      required:
      - clause
      - id
      - limit
      - message
      - status
      - title
      - unit
      - utilisation
      - value
    Doubt:
      type: object
      properties:
        id:
          type: string
          format: uuid
        anchor_id:
          type: string
          format: uuid
        anchor:
          type: string
        cause:
          type: string
        group:
          type: string
          description: The same on every anchor it touches.
        message:
          type: string
        stage:
          type: string
        raised_at:
          type: string
          format: date-time
        closed_at:
          type: string
          format: date-time
          nullable: true
        closed_by:
          type: string
          nullable: true
        reason:
          type: string
      required:
      - anchor
      - anchor_id
      - cause
      - closed_at
      - closed_by
      - group
      - id
      - message
      - raised_at
      - reason
      - stage
    DoubtPage:
      type: object
      properties:
        next:
          type: string
          format: uri
          nullable: true
        results:
          type: array
          items:
            $ref: '#/components/schemas/Doubt'
      required:
      - next
      - results
    DraftRequest:
      type: object
      properties:
        id:
          type: string
          format: uuid
        form:
          enum:
          - installation
          - tensioning
          - insulation
          - residual_load
          - grout_sample
          - inspection
          type: string
          description: |-
            * `installation` - installation
            * `tensioning` - tensioning
            * `insulation` - insulation
            * `residual_load` - residual_load
            * `grout_sample` - grout_sample
            * `inspection` - inspection
          x-spec-enum-id: 22f20854950cb74f
        data:
          description: 'Keys and units: `record-forms/`.'
        replaces:
          type: string
          format: uuid
          nullable: true
        reason:
          type: string
          maxLength: 2000
      required:
      - data
      - form
      additionalProperties: false
    DrawingFileRequest:
      type: object
      properties:
        name:
          type: string
          minLength: 1
          maxLength: 150
        base64:
          type: string
          minLength: 1
      required:
      - base64
      - name
      additionalProperties: false
    Due:
      type: object
      properties:
        anchor_id:
          type: string
          format: uuid
        anchor:
          type: string
        check:
          enum:
          - lift_off
          - inspection
          - end_of_life
          type: string
          description: |-
            * `lift_off` - lift_off
            * `inspection` - inspection
            * `end_of_life` - end_of_life
          x-spec-enum-id: ee0be30362f77298
        'on':
          type: string
          format: date
      required:
      - anchor
      - anchor_id
      - check
      - 'on'
    Error:
      type: object
      properties:
        error:
          type: string
        code:
          type: string
        fields:
          type: object
          additionalProperties:
            type: array
            items:
              type: string
      required:
      - code
      - error
      - fields
    Evaluation:
      type: object
      properties:
        verdict:
          enum:
          - pass
          - fail
          - incomplete
          - complete
          type: string
          description: |-
            * `pass` - pass
            * `fail` - fail
            * `incomplete` - incomplete
            * `complete` - complete
          x-spec-enum-id: a9ad752fa8dcfb26
        proof_load_kn:
          type: number
          format: double
          description: That the test was judged against.
        datum_load_kn:
          type: number
          format: double
        creep_index_mm:
          type: number
          format: double
          nullable: true
          description: Of the deciding hold at the proof load.
        creep_limit_mm:
          type: number
          format: double
          nullable: true
          description: A limit on movement is converted to one log cycle.
        load_loss_percent:
          type: number
          format: double
          nullable: true
          description: In place of creep, for a test at fixed displacement.
        load_loss_limit_percent:
          type: number
          format: double
          nullable: true
        apparent_free_length_m:
          type: number
          format: double
          nullable: true
        free_length_basis:
          type: string
          nullable: true
          description: '`unloading`, `loading` or the `total` movement.'
        free_length_min_m:
          type: number
          format: double
          nullable: true
          description: A bound is null where the method has none.
        free_length_max_m:
          type: number
          format: double
          nullable: true
        critical_creep_load_kn:
          type: number
          format: double
          nullable: true
          description: 'Pc: the supervisor''s, if there is one.'
        constructed_critical_creep_load_kn:
          type: number
          format: double
          nullable: true
        intersection_load_kn:
          type: number
          format: double
          nullable: true
          description: P'c.
        resistance_kn:
          type: number
          format: double
          nullable: true
          description: Ra.
        friction_kn:
          type: number
          format: double
          nullable: true
        construction:
          allOf:
          - $ref: '#/components/schemas/Construction'
          nullable: true
        resistance_forecast:
          allOf:
          - $ref: '#/components/schemas/Forecast'
          nullable: true
          description: Absent from a result of rules version 1.
        trusted:
          type: object
          additionalProperties:
            $ref: '#/components/schemas/Trusted'
          description: By check id, of its deciding hold. Absent if a slip or a mistyped
            reading spoils the fit. Absent from a result of rules version 1.
        suspects:
          type: array
          items:
            $ref: '#/components/schemas/Suspect'
          description: Absent from a result of rules version 1.
        checks:
          type: array
          items:
            $ref: '#/components/schemas/Check'
        warnings:
          type: array
          items:
            $ref: '#/components/schemas/Remark'
          description: Each appears once, for its first cause.
        notes:
          type: array
          items:
            $ref: '#/components/schemas/Remark'
        steps:
          type: array
          items:
            type: object
            additionalProperties: {}
        rules_version:
          type: integer
          description: Goes up when a rule can change a result.
        id:
          type: string
          format: uuid
        current:
          type: boolean
          description: False while readings await the job.
      required:
      - apparent_free_length_m
      - checks
      - constructed_critical_creep_load_kn
      - construction
      - creep_index_mm
      - creep_limit_mm
      - critical_creep_load_kn
      - current
      - datum_load_kn
      - free_length_basis
      - free_length_max_m
      - free_length_min_m
      - friction_kn
      - id
      - intersection_load_kn
      - load_loss_limit_percent
      - load_loss_percent
      - notes
      - proof_load_kn
      - resistance_kn
      - rules_version
      - steps
      - verdict
      - warnings
    File:
      type: object
      properties:
        id:
          type: string
          format: uuid
        form:
          enum:
          - installation
          - tensioning
          - insulation
          - residual_load
          - grout_sample
          - inspection
          type: string
          description: |-
            * `installation` - installation
            * `tensioning` - tensioning
            * `insulation` - insulation
            * `residual_load` - residual_load
            * `grout_sample` - grout_sample
            * `inspection` - inspection
          x-spec-enum-id: 22f20854950cb74f
        name:
          type: string
        sha256:
          type: string
        url:
          type: string
          readOnly: true
      required:
      - form
      - id
      - name
      - sha256
      - url
    Forecast:
      type: object
      description: Of Ra. It is no measurement, and decides nothing. With no knee,
        only `low_kn`.
      properties:
        load_kn:
          type: number
          format: double
          nullable: true
        low_kn:
          type: number
          format: double
        high_kn:
          type: number
          format: double
          nullable: true
      required:
      - high_kn
      - load_kn
      - low_kn
    Form:
      type: object
      properties:
        form:
          type: string
        title:
          type: string
        repeats:
          type: boolean
        folded:
          type: boolean
          description: Whether few anchors have one.
        sections:
          type: array
          items:
            type: object
            additionalProperties: {}
      required:
      - folded
      - form
      - repeats
      - sections
      - title
    FormPage:
      type: object
      properties:
        next:
          type: string
          format: uri
          nullable: true
        results:
          type: array
          items:
            $ref: '#/components/schemas/Form'
      required:
      - next
      - results
    Instrument:
      type: object
      properties:
        id:
          type: integer
        kind:
          enum:
          - jack
          - gauge
          type: string
          description: |-
            * `jack` - jack
            * `gauge` - gauge
          x-spec-enum-id: 8118e27cc5daff50
        serial:
          type: string
        resolution_kn:
          type: number
          format: double
          nullable: true
          description: A jack's.
        has_load_cell:
          type: boolean
          description: A jack's, if true.
        resolution_mm:
          type: number
          format: double
          description: A gauge's.
        counts_down:
          type: boolean
          description: A gauge's.
        calibration:
          allOf:
          - $ref: '#/components/schemas/Calibration'
          nullable: true
      required:
      - calibration
      - id
      - kind
      - serial
    InstrumentPage:
      type: object
      properties:
        next:
          type: string
          format: uri
          nullable: true
        results:
          type: array
          items:
            $ref: '#/components/schemas/Instrument'
      required:
      - next
      - results
    Load:
      type: object
      properties:
        taken_at:
          type: string
          format: date-time
          description: With no zone, it is in the project's.
        load_kn:
          type: number
          format: double
          description: Needed unless `gauges` is sent.
        temperature_c:
          type: number
          format: double
          nullable: true
        gauges:
          type: array
          items:
            type: number
            format: double
          description: The gauges' own values, for the cell's calibration to make
            into a load.
      required:
      - taken_at
    LoadOutcome:
      type: object
      properties:
        taken_at:
          type: string
          nullable: true
        outcome:
          enum:
          - stored
          - duplicate
          - conflict
          - invalid
          type: string
          description: |-
            * `stored` - stored
            * `duplicate` - duplicate
            * `conflict` - conflict
            * `invalid` - invalid
          x-spec-enum-id: 3aa9847f4617a97b
        reason:
          type: string
      required:
      - outcome
      - taken_at
    LoadOutcomes:
      type: object
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/LoadOutcome'
      required:
      - results
    LoadPage:
      type: object
      properties:
        next:
          type: string
          format: uri
          nullable: true
        results:
          type: array
          items:
            $ref: '#/components/schemas/Load'
      required:
      - next
      - results
    LoadRequest:
      type: object
      properties:
        taken_at:
          type: string
          format: date-time
          description: With no zone, it is in the project's.
        load_kn:
          type: number
          format: double
          description: Needed unless `gauges` is sent.
        temperature_c:
          type: number
          format: double
          nullable: true
        gauges:
          type: array
          items:
            type: number
            format: double
          description: The gauges' own values, for the cell's calibration to make
            into a load.
      required:
      - taken_at
    LoadTest:
      type: object
      properties:
        id:
          type: string
          format: uuid
        project:
          type: string
        anchor_id:
          type: string
          format: uuid
        anchor:
          type: string
        number:
          type: integer
        method:
          type: string
        kind:
          enum:
          - acceptance
          - suitability
          - investigation
          type: string
          description: |-
            * `acceptance` - acceptance
            * `suitability` - suitability
            * `investigation` - investigation
          x-spec-enum-id: b1d4f52446a39ef1
        state:
          enum:
          - open
          - submitted
          - decided
          type: string
          description: |-
            * `open` - open
            * `submitted` - submitted
            * `decided` - decided
          x-spec-enum-id: 60776838d860da2e
        cancelled:
          type: boolean
        protocol_version:
          type: integer
          nullable: true
        plan:
          type: object
          additionalProperties: {}
        equipment:
          type: object
          additionalProperties: {}
        evaluation:
          allOf:
          - $ref: '#/components/schemas/Evaluation'
          nullable: true
        record_warnings:
          type: array
          items:
            $ref: '#/components/schemas/Remark'
        decision:
          allOf:
          - $ref: '#/components/schemas/Decision'
          nullable: true
      required:
      - anchor
      - anchor_id
      - cancelled
      - decision
      - equipment
      - evaluation
      - id
      - kind
      - method
      - number
      - plan
      - project
      - protocol_version
      - record_warnings
      - state
    LoadTestRow:
      type: object
      properties:
        id:
          type: string
          format: uuid
        project:
          type: string
        anchor_id:
          type: string
          format: uuid
        anchor:
          type: string
        number:
          type: integer
        method:
          type: string
        kind:
          enum:
          - acceptance
          - suitability
          - investigation
          type: string
          description: |-
            * `acceptance` - acceptance
            * `suitability` - suitability
            * `investigation` - investigation
          x-spec-enum-id: b1d4f52446a39ef1
        state:
          enum:
          - open
          - submitted
          - decided
          type: string
          description: |-
            * `open` - open
            * `submitted` - submitted
            * `decided` - decided
          x-spec-enum-id: 60776838d860da2e
        cancelled:
          type: boolean
        tested_on:
          type: string
          format: date
          description: In the project's time zone.
        submitted_at:
          type: string
          format: date-time
          nullable: true
        verdict:
          enum:
          - pass
          - fail
          - incomplete
          - complete
          - null
          type: string
          x-spec-enum-id: a9ad752fa8dcfb26
          nullable: true
          description: |-
            Null while readings await the job.

            * `pass` - pass
            * `fail` - fail
            * `incomplete` - incomplete
            * `complete` - complete
        decision:
          enum:
          - accept
          - accept_with_reservation
          - reject
          - return
          - null
          type: string
          description: |-
            * `accept` - accept
            * `accept_with_reservation` - accept_with_reservation
            * `reject` - reject
            * `return` - return
          x-spec-enum-id: 197c812822851dc3
          nullable: true
        decided_by:
          type: string
          nullable: true
        decided_at:
          type: string
          format: date-time
          nullable: true
      required:
      - anchor
      - anchor_id
      - cancelled
      - decided_at
      - decided_by
      - decision
      - id
      - kind
      - method
      - number
      - project
      - state
      - submitted_at
      - tested_on
      - verdict
    LoadTestRowPage:
      type: object
      properties:
        next:
          type: string
          format: uri
          nullable: true
        results:
          type: array
          items:
            $ref: '#/components/schemas/LoadTestRow'
        ignored:
          type: array
          items:
            type: string
          description: The parameters that are no filter here, and so narrowed nothing.
      required:
      - ignored
      - next
      - results
    Me:
      type: object
      properties:
        username:
          type: string
        full_name:
          type: string
        projects:
          type: array
          items:
            $ref: '#/components/schemas/Membership'
      required:
      - full_name
      - projects
      - username
    Membership:
      type: object
      properties:
        code:
          type: string
        name:
          type: string
        role:
          enum:
          - engineer
          - supervisor
          - viewer
          type: string
          description: |-
            * `engineer` - engineer
            * `supervisor` - supervisor
            * `viewer` - viewer
          x-spec-enum-id: c1f6d33cde6cb143
      required:
      - code
      - name
      - role
    Monitored:
      type: object
      properties:
        anchor_id:
          type: string
          format: uuid
        anchor:
          type: string
        condition:
          enum:
          - alarm
          - unconfirmed
          - silent
          - nearing
          - unjudged
          - within
          type: string
          description: |-
            * `alarm` - alarm
            * `unconfirmed` - unconfirmed
            * `silent` - silent
            * `nearing` - nearing
            * `unjudged` - unjudged
            * `within` - within
          x-spec-enum-id: b6c633dc22ac9a30
        load_kn:
          type: number
          format: double
          nullable: true
        percent:
          type: number
          format: double
          nullable: true
          description: Of the lock-off load.
        measured_on:
          type: string
          format: date
          nullable: true
        crosses_on:
          type: string
          format: date
          nullable: true
          description: An alarm, by the trend.
      required:
      - anchor
      - anchor_id
      - condition
      - crosses_on
      - load_kn
      - measured_on
      - percent
    Monitoring:
      type: object
      properties:
        anchors:
          type: array
          items:
            $ref: '#/components/schemas/Monitored'
        due:
          type: array
          items:
            $ref: '#/components/schemas/Due'
      required:
      - anchors
      - due
    NewAnchorRequest:
      type: object
      properties:
        project:
          type: string
          minLength: 1
          description: Its code.
        name:
          type: string
          minLength: 1
          maxLength: 50
        work_front:
          type: string
          minLength: 1
          description: The name of one that the project has.
        ground_zone:
          type: string
          minLength: 1
          description: Likewise.
        anchor_type:
          type: string
          minLength: 1
          description: Likewise.
        chainage_m:
          type: number
          nullable: true
          description: m
          minimum: -1000000.0
          maximum: 1000000.0
        level_m:
          type: number
          nullable: true
          description: m
          minimum: -1000
          maximum: 9000
      required:
      - anchor_type
      - ground_zone
      - name
      - project
      - work_front
      additionalProperties: false
    NewWebhook:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        url:
          type: string
          maxLength: 2000
        owner:
          type: string
          readOnly: true
        created_at:
          type: string
          format: date-time
          readOnly: true
        active:
          type: boolean
          readOnly: true
          description: While its owner supervises.
        waiting:
          type: integer
          readOnly: true
          description: Messages still to send.
        secret:
          type: string
          readOnly: true
          description: Shown this once.
      required:
      - active
      - created_at
      - id
      - owner
      - secret
      - url
      - waiting
    Nonconformity:
      type: object
      properties:
        id:
          type: integer
        anchor_id:
          type: string
          format: uuid
        anchor:
          type: string
        check:
          $ref: '#/components/schemas/Check'
        breached:
          type: boolean
          description: False once the record has been mended.
        opened_at:
          type: string
          format: date-time
        closed_at:
          type: string
          format: date-time
          nullable: true
        closed_by:
          type: string
          nullable: true
        reason:
          type: string
      required:
      - anchor
      - anchor_id
      - breached
      - check
      - closed_at
      - closed_by
      - id
      - opened_at
      - reason
    NonconformityPage:
      type: object
      properties:
        next:
          type: string
          format: uri
          nullable: true
        results:
          type: array
          items:
            $ref: '#/components/schemas/Nonconformity'
      required:
      - next
      - results
    Outcome:
      type: object
      properties:
        id:
          type: string
          nullable: true
        outcome:
          enum:
          - stored
          - duplicate
          - conflict
          - held
          - invalid
          type: string
          description: |-
            * `stored` - stored
            * `duplicate` - duplicate
            * `conflict` - conflict
            * `held` - held
            * `invalid` - invalid
          x-spec-enum-id: b7fe7e7102746ce9
        reason:
          type: string
      required:
      - id
      - outcome
    Outcomes:
      type: object
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/Outcome'
      required:
      - results
    OwnMethods:
      type: object
      properties:
        acceptance:
          allOf:
          - $ref: '#/components/schemas/Specification'
          nullable: true
        suitability:
          allOf:
          - $ref: '#/components/schemas/Specification'
          nullable: true
        investigation:
          allOf:
          - $ref: '#/components/schemas/Specification'
          nullable: true
    OwnMethodsRequest:
      type: object
      properties:
        acceptance:
          allOf:
          - $ref: '#/components/schemas/SpecificationRequest'
          nullable: true
        suitability:
          allOf:
          - $ref: '#/components/schemas/SpecificationRequest'
          nullable: true
        investigation:
          allOf:
          - $ref: '#/components/schemas/SpecificationRequest'
          nullable: true
      additionalProperties: false
    Project:
      type: object
      properties:
        code:
          type: string
        name:
          type: string
        client:
          type: string
        location:
          type: string
        time_zone:
          type: string
        role:
          enum:
          - engineer
          - supervisor
          - viewer
          type: string
          x-spec-enum-id: c1f6d33cde6cb143
          description: |-
            Yours.

            * `engineer` - engineer
            * `supervisor` - supervisor
            * `viewer` - viewer
        simulated:
          type: boolean
        archived_at:
          type: string
          format: date-time
          nullable: true
        status_counts:
          type: object
          additionalProperties:
            type: integer
          description: 'Its anchors by status. Absent: none.'
        work_fronts:
          type: array
          items:
            type: string
        ground_zones:
          type: array
          items:
            type: string
        anchor_types:
          type: array
          items:
            type: string
      required:
      - anchor_types
      - archived_at
      - client
      - code
      - ground_zones
      - location
      - name
      - role
      - simulated
      - status_counts
      - time_zone
      - work_fronts
    ProjectPage:
      type: object
      properties:
        next:
          type: string
          format: uri
          nullable: true
        results:
          type: array
          items:
            $ref: '#/components/schemas/Project'
        ignored:
          type: array
          items:
            type: string
          description: The parameters that are no filter here, and so narrowed nothing.
      required:
      - ignored
      - next
      - results
    Protocol:
      type: object
      properties:
        own_methods:
          allOf:
          - $ref: '#/components/schemas/OwnMethods'
          description: By kind of test. A kind left out stays, and null removes it.
        version:
          type: integer
        state:
          enum:
          - draft
          - sent_back
          - approved
          type: string
          description: |-
            * `draft` - draft
            * `sent_back` - sent_back
            * `approved` - approved
          x-spec-enum-id: 6449a3ba909e6fb8
        drafted_by:
          type: string
          nullable: true
        drafted_at:
          type: string
          format: date-time
        reviewed_by:
          type: string
          nullable: true
        review_comment:
          type: string
        approved_at:
          type: string
          format: date-time
          nullable: true
        drawing_file_url:
          type: string
          nullable: true
        drawing_reference:
          type: string
          maxLength: 300
        drilling_system:
          type: string
          maxLength: 4000
        grouting_procedure:
          type: string
          maxLength: 4000
        protection_system:
          type: string
          maxLength: 4000
        insulation_tests_planned:
          type: integer
          maximum: 100000
          minimum: 0
          nullable: true
        binder:
          type: string
          maxLength: 200
        cement_class_mpa:
          type: number
          nullable: true
          description: MPa
          minimum: 10
          maximum: 100
        water_cement_ratio:
          type: number
          nullable: true
          minimum: 0.2
          maximum: 3
        regrout_water_cement_ratio:
          type: number
          nullable: true
          minimum: 0.2
          maximum: 3
        grout_density_kg_m3:
          type: number
          nullable: true
          description: kg/m³
          minimum: 1000
          maximum: 3000
        laboratory_tests:
          type: string
          maxLength: 4000
        control_tests:
          type: string
          maxLength: 4000
        test_method:
          enum:
          - NLT-257
          - NLT-258
          - GUIDE-5.7
          - FHWA-GEC4
          - FHWA-GEC7
          - ''
          type: string
          description: |-
            * `NLT-257` - NLT-257
            * `NLT-258` - NLT-258
            * `GUIDE-5.7` - GUIDE-5.7
            * `FHWA-GEC4` - FHWA-GEC4
            * `FHWA-GEC7` - FHWA-GEC7
          x-spec-enum-id: 9a3fd263028c9e2b
        test_load_factor:
          type: number
          nullable: true
          description: × DL
          minimum: 1.2
          maximum: 1.5
        investigation_tests_planned:
          type: integer
          maximum: 100000
          minimum: 0
          nullable: true
        suitability_tests_planned:
          type: integer
          maximum: 100000
          minimum: 0
          nullable: true
        test_programme:
          type: string
          maxLength: 4000
        witnessed_kinds:
          type: array
          items:
            enum:
            - acceptance
            - suitability
            - investigation
            type: string
            description: |-
              * `acceptance` - acceptance
              * `suitability` - suitability
              * `investigation` - investigation
            x-spec-enum-id: b1d4f52446a39ef1
          maxItems: 3
        lift_off_tolerance_percent:
          type: number
          description: '%'
          minimum: 0.1
          maximum: 50
        alarm_low_percent:
          type: number
          nullable: true
          description: '%'
          minimum: 1
          maximum: 100
        alarm_high_percent:
          type: number
          nullable: true
          description: '%'
          minimum: 100
          maximum: 200
        service_loss_percent:
          type: number
          nullable: true
          description: '%'
          minimum: 0.1
          maximum: 50
        service_loss_minutes:
          type: number
          nullable: true
          description: min
          minimum: 1
          maximum: 100000
        lift_off_first_months:
          type: integer
          maximum: 1200
          minimum: 1
          nullable: true
        lift_off_every_months:
          type: integer
          maximum: 1200
          minimum: 1
          nullable: true
        lift_off_percent:
          type: number
          nullable: true
          description: '%'
          minimum: 0.1
          maximum: 100
        inspection_every_months:
          type: integer
          maximum: 1200
          minimum: 1
          nullable: true
      required:
      - approved_at
      - drafted_at
      - drafted_by
      - drawing_file_url
      - review_comment
      - reviewed_by
      - state
      - version
    ProtocolAnswerRequest:
      type: object
      properties:
        fingerprint:
          type: string
          minLength: 1
        comment:
          type: string
          default: ''
          maxLength: 2000
        acknowledged:
          type: boolean
          default: false
          description: Needed to approve a design that fails a check.
      required:
      - fingerprint
      additionalProperties: false
    ProtocolDraftRequest:
      type: object
      properties:
        own_methods:
          allOf:
          - $ref: '#/components/schemas/OwnMethodsRequest'
          description: By kind of test. A kind left out stays, and null removes it.
        drawing_file:
          allOf:
          - $ref: '#/components/schemas/DrawingFileRequest'
          nullable: true
        drawing_reference:
          type: string
          maxLength: 300
        drilling_system:
          type: string
          maxLength: 4000
        grouting_procedure:
          type: string
          maxLength: 4000
        protection_system:
          type: string
          maxLength: 4000
        insulation_tests_planned:
          type: integer
          maximum: 100000
          minimum: 0
          nullable: true
        binder:
          type: string
          maxLength: 200
        cement_class_mpa:
          type: number
          nullable: true
          description: MPa
          minimum: 10
          maximum: 100
        water_cement_ratio:
          type: number
          nullable: true
          minimum: 0.2
          maximum: 3
        regrout_water_cement_ratio:
          type: number
          nullable: true
          minimum: 0.2
          maximum: 3
        grout_density_kg_m3:
          type: number
          nullable: true
          description: kg/m³
          minimum: 1000
          maximum: 3000
        laboratory_tests:
          type: string
          maxLength: 4000
        control_tests:
          type: string
          maxLength: 4000
        test_method:
          enum:
          - NLT-257
          - NLT-258
          - GUIDE-5.7
          - FHWA-GEC4
          - FHWA-GEC7
          - ''
          type: string
          description: |-
            * `NLT-257` - NLT-257
            * `NLT-258` - NLT-258
            * `GUIDE-5.7` - GUIDE-5.7
            * `FHWA-GEC4` - FHWA-GEC4
            * `FHWA-GEC7` - FHWA-GEC7
          x-spec-enum-id: 9a3fd263028c9e2b
        test_load_factor:
          type: number
          nullable: true
          description: × DL
          minimum: 1.2
          maximum: 1.5
        investigation_tests_planned:
          type: integer
          maximum: 100000
          minimum: 0
          nullable: true
        suitability_tests_planned:
          type: integer
          maximum: 100000
          minimum: 0
          nullable: true
        test_programme:
          type: string
          maxLength: 4000
        witnessed_kinds:
          type: array
          items:
            enum:
            - acceptance
            - suitability
            - investigation
            type: string
            description: |-
              * `acceptance` - acceptance
              * `suitability` - suitability
              * `investigation` - investigation
            x-spec-enum-id: b1d4f52446a39ef1
          maxItems: 3
        lift_off_tolerance_percent:
          type: number
          description: '%'
          minimum: 0.1
          maximum: 50
        alarm_low_percent:
          type: number
          nullable: true
          description: '%'
          minimum: 1
          maximum: 100
        alarm_high_percent:
          type: number
          nullable: true
          description: '%'
          minimum: 100
          maximum: 200
        service_loss_percent:
          type: number
          nullable: true
          description: '%'
          minimum: 0.1
          maximum: 50
        service_loss_minutes:
          type: number
          nullable: true
          description: min
          minimum: 1
          maximum: 100000
        lift_off_first_months:
          type: integer
          maximum: 1200
          minimum: 1
          nullable: true
        lift_off_every_months:
          type: integer
          maximum: 1200
          minimum: 1
          nullable: true
        lift_off_percent:
          type: number
          nullable: true
          description: '%'
          minimum: 0.1
          maximum: 100
        inspection_every_months:
          type: integer
          maximum: 1200
          minimum: 1
          nullable: true
      additionalProperties: false
    ProtocolPage:
      type: object
      properties:
        next:
          type: string
          format: uri
          nullable: true
        results:
          type: array
          items:
            $ref: '#/components/schemas/Protocol'
      required:
      - next
      - results
    Quantities:
      type: object
      properties:
        lines:
          type: array
          items:
            $ref: '#/components/schemas/QuantityLine'
        total:
          type: string
          format: decimal
          nullable: true
          description: Of the lines that have a price.
        lacking:
          type: array
          items:
            $ref: '#/components/schemas/CountedAnchor'
          description: Their cement is not known.
        withdrawn:
          type: array
          items:
            $ref: '#/components/schemas/CountedAnchor'
          description: Counted, and no longer accepted.
        unpaid:
          type: array
          items:
            $ref: '#/components/schemas/CountedAnchor'
          description: Tests that pulled out or held no load.
      required:
      - lacking
      - lines
      - total
      - unpaid
      - withdrawn
    QuantityEntry:
      type: object
      properties:
        anchor_id:
          type: string
          format: uuid
        anchor:
          type: string
        day:
          type: string
          format: date
        basis:
          type: string
          readOnly: true
        quantity:
          type: string
          format: decimal
      required:
      - anchor
      - anchor_id
      - basis
      - day
      - quantity
    QuantityLine:
      type: object
      properties:
        item:
          enum:
          - metres
          - heads
          - investigation
          - suitability
          - retensioning
          - cement
          - instruments
          type: string
          description: |-
            * `metres` - metres
            * `heads` - heads
            * `investigation` - investigation
            * `suitability` - suitability
            * `retensioning` - retensioning
            * `cement` - cement
            * `instruments` - instruments
          x-spec-enum-id: 83524303f17e0f61
        guide_type:
          type: string
          description: 1 … 8B. Empty if unknown, or if it has none.
        unit:
          type: string
          description: m, t, or empty for a count.
        quantity:
          type: string
          format: decimal
        price:
          type: string
          format: decimal
          nullable: true
        amount:
          type: string
          format: decimal
          nullable: true
        entries:
          type: array
          items:
            $ref: '#/components/schemas/QuantityEntry'
      required:
      - amount
      - entries
      - guide_type
      - item
      - price
      - quantity
      - unit
    RaiseDoubtRequest:
      type: object
      properties:
        reason:
          type: string
          minLength: 1
          maxLength: 2000
        reach:
          enum:
          - anchor
          - work_front
          - ground_zone
          - anchor_type
          type: string
          description: |-
            * `anchor` - anchor
            * `work_front` - work_front
            * `ground_zone` - ground_zone
            * `anchor_type` - anchor_type
          x-spec-enum-id: 312bf96b55f15403
          default: anchor
      required:
      - reason
      additionalProperties: false
    Reading:
      type: object
      properties:
        step:
          type: integer
          maximum: 9999
          minimum: 0
        minutes:
          type: number
          format: double
          maximum: 1000000
          minimum: 0
          description: min
        load_kn:
          type: number
          format: double
          maximum: 50000
          minimum: 0
          description: kN
        displacement_mm:
          type: number
          format: double
          maximum: 1000000
          minimum: -1000000
          description: mm
        pulled_out:
          type: boolean
          nullable: true
        gauges_mm:
          type: array
          items:
            type: number
            format: double
            maximum: 1000000
            minimum: -1000000
            description: mm
          nullable: true
          description: Each gauge's own reading, positive outwards, from its own zero.
          maxItems: 3
          minItems: 1
        reference_mm:
          type: number
          format: double
          maximum: 1000000
          minimum: -1000000
          nullable: true
          description: mm. A gauge on the wall, whose movement the judge takes off.
        id:
          type: string
          format: uuid
        taken_at:
          type: string
          format: date-time
          nullable: true
        replaces:
          type: string
          format: uuid
          nullable: true
        withdrawn:
          type: boolean
        reason:
          type: string
        scheduled_minutes:
          type: number
          format: double
          nullable: true
        typed:
          type: object
          additionalProperties: {}
          nullable: true
          description: From a tablet.
        load_carried:
          type: boolean
          readOnly: true
        standing:
          enum:
          - current
          - superseded
          - withdrawal
          - conflict
          - held
          - dismissed
          type: string
          description: |-
            * `current` - current
            * `superseded` - superseded
            * `withdrawal` - withdrawal
            * `conflict` - conflict
            * `held` - held
            * `dismissed` - dismissed
          x-spec-enum-id: 9d6b6b483e4d5cb6
        author:
          type: string
        received_at:
          type: string
          format: date-time
      required:
      - author
      - displacement_mm
      - id
      - load_carried
      - load_kn
      - minutes
      - received_at
      - replaces
      - standing
      - step
    ReadingPage:
      type: object
      properties:
        next:
          type: string
          format: uri
          nullable: true
        results:
          type: array
          items:
            $ref: '#/components/schemas/Reading'
      required:
      - next
      - results
    ReasonRequest:
      type: object
      properties:
        reason:
          type: string
          minLength: 1
          maxLength: 2000
      required:
      - reason
      additionalProperties: false
    Record:
      type: object
      properties:
        id:
          type: string
          format: uuid
        form:
          enum:
          - installation
          - tensioning
          - insulation
          - residual_load
          - grout_sample
          - inspection
          type: string
          description: |-
            * `installation` - installation
            * `tensioning` - tensioning
            * `insulation` - insulation
            * `residual_load` - residual_load
            * `grout_sample` - grout_sample
            * `inspection` - inspection
          x-spec-enum-id: 22f20854950cb74f
        series:
          type: string
          format: uuid
          description: The same in all versions of one record.
        version:
          type: integer
        standing:
          enum:
          - current
          - superseded
          - withdrawal
          - conflict
          - held
          - dismissed
          type: string
          description: |-
            * `current` - current
            * `superseded` - superseded
            * `withdrawal` - withdrawal
            * `conflict` - conflict
            * `held` - held
            * `dismissed` - dismissed
          x-spec-enum-id: 9d6b6b483e4d5cb6
        data:
          type: object
          additionalProperties: {}
        reason:
          type: string
        protocol_version:
          type: integer
          nullable: true
        author:
          type: string
        received_at:
          type: string
          format: date-time
        checks:
          type: array
          items:
            $ref: '#/components/schemas/Check'
      required:
      - author
      - checks
      - data
      - form
      - id
      - protocol_version
      - reason
      - received_at
      - series
      - standing
      - version
    Remark:
      type: object
      properties:
        id:
          type: string
        message:
          type: string
      required:
      - id
      - message
    ReopenRequest:
      type: object
      properties:
        reason:
          type: string
          minLength: 1
          maxLength: 2000
      required:
      - reason
      additionalProperties: false
    ReplaceRequest:
      type: object
      properties:
        replaced_by:
          type: string
          format: uuid
          nullable: true
        reason:
          type: string
          description: Needed for an anchor that is far off, weaker or in use.
          maxLength: 2000
      required:
      - replaced_by
      additionalProperties: false
    Result:
      type: object
      properties:
        verdict:
          enum:
          - pass
          - fail
          - incomplete
          - complete
          type: string
          description: |-
            * `pass` - pass
            * `fail` - fail
            * `incomplete` - incomplete
            * `complete` - complete
          x-spec-enum-id: a9ad752fa8dcfb26
        proof_load_kn:
          type: number
          format: double
          description: That the test was judged against.
        datum_load_kn:
          type: number
          format: double
        creep_index_mm:
          type: number
          format: double
          nullable: true
          description: Of the deciding hold at the proof load.
        creep_limit_mm:
          type: number
          format: double
          nullable: true
          description: A limit on movement is converted to one log cycle.
        load_loss_percent:
          type: number
          format: double
          nullable: true
          description: In place of creep, for a test at fixed displacement.
        load_loss_limit_percent:
          type: number
          format: double
          nullable: true
        apparent_free_length_m:
          type: number
          format: double
          nullable: true
        free_length_basis:
          type: string
          nullable: true
          description: '`unloading`, `loading` or the `total` movement.'
        free_length_min_m:
          type: number
          format: double
          nullable: true
          description: A bound is null where the method has none.
        free_length_max_m:
          type: number
          format: double
          nullable: true
        critical_creep_load_kn:
          type: number
          format: double
          nullable: true
          description: 'Pc: the supervisor''s, if there is one.'
        constructed_critical_creep_load_kn:
          type: number
          format: double
          nullable: true
        intersection_load_kn:
          type: number
          format: double
          nullable: true
          description: P'c.
        resistance_kn:
          type: number
          format: double
          nullable: true
          description: Ra.
        friction_kn:
          type: number
          format: double
          nullable: true
        construction:
          allOf:
          - $ref: '#/components/schemas/Construction'
          nullable: true
        resistance_forecast:
          allOf:
          - $ref: '#/components/schemas/Forecast'
          nullable: true
          description: Absent from a result of rules version 1.
        trusted:
          type: object
          additionalProperties:
            $ref: '#/components/schemas/Trusted'
          description: By check id, of its deciding hold. Absent if a slip or a mistyped
            reading spoils the fit. Absent from a result of rules version 1.
        suspects:
          type: array
          items:
            $ref: '#/components/schemas/Suspect'
          description: Absent from a result of rules version 1.
        checks:
          type: array
          items:
            $ref: '#/components/schemas/Check'
        warnings:
          type: array
          items:
            $ref: '#/components/schemas/Remark'
          description: Each appears once, for its first cause.
        notes:
          type: array
          items:
            $ref: '#/components/schemas/Remark'
        steps:
          type: array
          items:
            type: object
            additionalProperties: {}
        rules_version:
          type: integer
          description: Goes up when a rule can change a result.
      required:
      - apparent_free_length_m
      - checks
      - constructed_critical_creep_load_kn
      - construction
      - creep_index_mm
      - creep_limit_mm
      - critical_creep_load_kn
      - datum_load_kn
      - free_length_basis
      - free_length_max_m
      - free_length_min_m
      - friction_kn
      - intersection_load_kn
      - load_loss_limit_percent
      - load_loss_percent
      - notes
      - proof_load_kn
      - resistance_kn
      - rules_version
      - steps
      - verdict
      - warnings
    ReviewRequest:
      type: object
      properties:
        evaluation_id:
          type: string
          minLength: 1
        decision:
          enum:
          - accept
          - accept_with_reservation
          - reject
          - return
          type: string
          description: |-
            * `accept` - accept
            * `accept_with_reservation` - accept_with_reservation
            * `reject` - reject
            * `return` - return
          x-spec-enum-id: 197c812822851dc3
        comment:
          type: string
          nullable: true
          maxLength: 2000
        reduced_lock_off_load_kn:
          type: number
          nullable: true
          description: kN
          minimum: 1
          maximum: 50000
        higher_creep_admissible:
          type: boolean
        acknowledged:
          type: array
          items:
            type: string
            minLength: 1
          nullable: true
          description: 'Ids of warnings; the second with one id is `id:2`. If given,
            accepting needs every one but the flags. Absent: the comment answers them
            all.'
      required:
      - decision
      - evaluation_id
      additionalProperties: false
    Row:
      type: object
      properties:
        work_front:
          type: string
        anchors:
          type: array
          items:
            $ref: '#/components/schemas/Turn'
          description: Along the wall.
        checks:
          type: array
          items:
            $ref: '#/components/schemas/Check'
      required:
      - anchors
      - checks
      - work_front
    RowDoubt:
      type: object
      properties:
        id:
          type: string
          format: uuid
        message:
          type: string
          description: In English.
      required:
      - id
      - message
    RowPage:
      type: object
      properties:
        next:
          type: string
          format: uri
          nullable: true
        results:
          type: array
          items:
            $ref: '#/components/schemas/Row'
        ignored:
          type: array
          items:
            type: string
          description: The parameters that are no filter here, and so narrowed nothing.
      required:
      - ignored
      - next
      - results
    Sample:
      type: object
      properties:
        id:
          type: string
          format: uuid
          description: Of the record.
        anchor_id:
          type: string
          format: uuid
        data:
          type: object
          additionalProperties: {}
      required:
      - anchor_id
      - data
      - id
    SentReadingRequest:
      type: object
      properties:
        step:
          type: integer
          maximum: 9999
          minimum: 0
        minutes:
          type: number
          format: double
          maximum: 1000000
          minimum: 0
          description: min
        load_kn:
          type: number
          format: double
          maximum: 50000
          minimum: 0
          description: kN
        displacement_mm:
          type: number
          format: double
          maximum: 1000000
          minimum: -1000000
          description: mm. Required, except beside gauges_mm, whose mean it then is.
        pulled_out:
          type: boolean
          nullable: true
        gauges_mm:
          type: array
          items:
            type: number
            format: double
            maximum: 1000000
            minimum: -1000000
            description: mm
          nullable: true
          description: Each gauge's own reading, positive outwards, from its own zero.
          maxItems: 3
          minItems: 1
        reference_mm:
          type: number
          format: double
          maximum: 1000000
          minimum: -1000000
          nullable: true
          description: mm. A gauge on the wall, whose movement the judge takes off.
        id:
          type: string
          format: uuid
        taken_at:
          type: string
          format: date-time
          nullable: true
        replaces:
          type: string
          format: uuid
          nullable: true
        withdrawn:
          type: boolean
        reason:
          type: string
        scheduled_minutes:
          type: number
          format: double
          nullable: true
        typed:
          type: object
          additionalProperties: {}
          nullable: true
          description: From a tablet.
        load_carried:
          type: boolean
          description: The load was not read, but copied from an earlier reading.
      required:
      - id
      - load_kn
      - minutes
      - step
      additionalProperties: false
    SettleRequest:
      type: object
      properties:
        reason:
          type: string
          minLength: 1
          maxLength: 2000
        use:
          type: boolean
      required:
      - reason
      - use
      additionalProperties: false
    Sheet:
      type: object
      properties:
        method:
          enum:
          - NLT-257
          - NLT-258
          - GUIDE-5.7
          - FHWA-GEC4
          - FHWA-GEC7
          - PROJECT
          type: string
          description: |-
            * `NLT-257` - NLT-257
            * `NLT-258` - NLT-258
            * `GUIDE-5.7` - GUIDE-5.7
            * `FHWA-GEC4` - FHWA-GEC4
            * `FHWA-GEC7` - FHWA-GEC7
            * `PROJECT` - PROJECT
          x-spec-enum-id: eae79483e572c892
        kind:
          enum:
          - investigation
          - suitability
          - acceptance
          type: string
          description: |-
            * `investigation` - investigation
            * `suitability` - suitability
            * `acceptance` - acceptance
          x-spec-enum-id: b1d4f52446a39ef1
        anchor:
          $ref: '#/components/schemas/SheetAnchor'
        investigation:
          allOf:
          - $ref: '#/components/schemas/SheetInvestigation'
          nullable: true
        proof_load_kn:
          type: number
          nullable: true
          description: kN
          minimum: 1
          maximum: 50000
        resolution_mm:
          type: number
          nullable: true
          description: mm
          minimum: 0.0001
          maximum: 10
        load_resolution_kn:
          type: number
          nullable: true
          description: kN
          minimum: 0.0001
          maximum: 1000
        measured_from:
          enum:
          - fixed_base
          - ram
          - null
          type: string
          description: |-
            * `fixed_base` - fixed_base
            * `ram` - ram
          x-spec-enum-id: 64c8783ad6180e62
          nullable: true
        critical_creep_load_kn:
          type: number
          nullable: true
          description: kN
          minimum: 1
          maximum: 50000
        extended_creep:
          type: boolean
          nullable: true
        enhanced_creep:
          type: boolean
          nullable: true
        test_load_factor:
          type: number
          nullable: true
          description: × DL
          minimum: 1.2
          maximum: 1.5
        specification:
          allOf:
          - $ref: '#/components/schemas/Specification'
          nullable: true
        readings:
          type: array
          items:
            $ref: '#/components/schemas/SheetReading'
          nullable: true
      required:
      - anchor
      - kind
      - method
    SheetAnchor:
      type: object
      properties:
        name:
          type: string
          maxLength: 200
        service_life:
          enum:
          - permanent
          - temporary
          type: string
          description: |-
            * `permanent` - permanent
            * `temporary` - temporary
          x-spec-enum-id: 9043c76dcf16191c
        cohesive_ground:
          type: boolean
          nullable: true
        tendon_area_mm2:
          type: number
          format: double
          maximum: 40000
          minimum: 15
          description: mm²
        elastic_modulus_gpa:
          type: number
          format: double
          maximum: 400
          minimum: 30
          description: GPa
        yield_strength_mpa:
          type: number
          format: double
          maximum: 4000
          minimum: 100
          description: MPa
        tensile_strength_mpa:
          type: number
          format: double
          maximum: 4000
          minimum: 100
          description: MPa
        free_length_m:
          type: number
          format: double
          maximum: 200
          minimum: 0
          description: m
        bond_length_m:
          type: number
          format: double
          maximum: 100
          minimum: 0.1
          description: m
        external_length_m:
          type: number
          nullable: true
          description: m
          minimum: 0
          maximum: 10
        lock_off_load_kn:
          type: number
          nullable: true
          description: kN
          minimum: 1
          maximum: 50000
        design_resistance_kn:
          type: number
          nullable: true
          description: kN
          minimum: 1
          maximum: 50000
        design_load_kn:
          type: number
          nullable: true
          description: kN
          minimum: 1
          maximum: 50000
      required:
      - bond_length_m
      - elastic_modulus_gpa
      - free_length_m
      - name
      - service_life
      - tendon_area_mm2
      - tensile_strength_mpa
      - yield_strength_mpa
    SheetAnchorRequest:
      type: object
      properties:
        name:
          type: string
          maxLength: 200
        service_life:
          enum:
          - permanent
          - temporary
          type: string
          description: |-
            * `permanent` - permanent
            * `temporary` - temporary
          x-spec-enum-id: 9043c76dcf16191c
        cohesive_ground:
          type: boolean
          nullable: true
        tendon_area_mm2:
          type: number
          format: double
          maximum: 40000
          minimum: 15
          description: mm²
        elastic_modulus_gpa:
          type: number
          format: double
          maximum: 400
          minimum: 30
          description: GPa
        yield_strength_mpa:
          type: number
          format: double
          maximum: 4000
          minimum: 100
          description: MPa
        tensile_strength_mpa:
          type: number
          format: double
          maximum: 4000
          minimum: 100
          description: MPa
        free_length_m:
          type: number
          format: double
          maximum: 200
          minimum: 0
          description: m
        bond_length_m:
          type: number
          format: double
          maximum: 100
          minimum: 0.1
          description: m
        external_length_m:
          type: number
          nullable: true
          description: m
          minimum: 0
          maximum: 10
        lock_off_load_kn:
          type: number
          nullable: true
          description: kN
          minimum: 1
          maximum: 50000
        design_resistance_kn:
          type: number
          nullable: true
          description: kN
          minimum: 1
          maximum: 50000
        design_load_kn:
          type: number
          nullable: true
          description: kN
          minimum: 1
          maximum: 50000
      required:
      - bond_length_m
      - elastic_modulus_gpa
      - free_length_m
      - name
      - service_life
      - tendon_area_mm2
      - tensile_strength_mpa
      - yield_strength_mpa
      additionalProperties: false
    SheetInvestigation:
      type: object
      properties:
        done:
          type: boolean
          nullable: true
        failure_reached:
          type: boolean
          nullable: true
        higher_creep_admissible:
          type: boolean
          nullable: true
        critical_creep_load_kn:
          type: number
          nullable: true
          description: kN
          minimum: 1
          maximum: 50000
        resistance_kn:
          type: number
          nullable: true
          description: kN
          minimum: 1
          maximum: 50000
        highest_load_kn:
          type: number
          nullable: true
          description: kN
          minimum: 1
          maximum: 50000
        admissible_up_to_kn:
          type: number
          nullable: true
          description: kN
          minimum: 1
          maximum: 50000
    SheetInvestigationRequest:
      type: object
      properties:
        done:
          type: boolean
          nullable: true
        failure_reached:
          type: boolean
          nullable: true
        higher_creep_admissible:
          type: boolean
          nullable: true
        critical_creep_load_kn:
          type: number
          nullable: true
          description: kN
          minimum: 1
          maximum: 50000
        resistance_kn:
          type: number
          nullable: true
          description: kN
          minimum: 1
          maximum: 50000
        highest_load_kn:
          type: number
          nullable: true
          description: kN
          minimum: 1
          maximum: 50000
        admissible_up_to_kn:
          type: number
          nullable: true
          description: kN
          minimum: 1
          maximum: 50000
      additionalProperties: false
    SheetReading:
      type: object
      properties:
        step:
          type: integer
          maximum: 9999
          minimum: 0
        minutes:
          type: number
          format: double
          maximum: 1000000
          minimum: 0
          description: min
        load_kn:
          type: number
          format: double
          maximum: 50000
          minimum: 0
          description: kN
        displacement_mm:
          type: number
          format: double
          maximum: 1000000
          minimum: -1000000
          description: mm. Required, except beside gauges_mm, whose mean it then is.
        pulled_out:
          type: boolean
          nullable: true
        gauges_mm:
          type: array
          items:
            type: number
            format: double
            maximum: 1000000
            minimum: -1000000
            description: mm
          nullable: true
          description: Each gauge's own reading, positive outwards, from its own zero.
          maxItems: 3
          minItems: 1
        reference_mm:
          type: number
          format: double
          maximum: 1000000
          minimum: -1000000
          nullable: true
          description: mm. A gauge on the wall, whose movement the judge takes off.
      required:
      - load_kn
      - minutes
      - step
    SheetReadingRequest:
      type: object
      properties:
        step:
          type: integer
          maximum: 9999
          minimum: 0
        minutes:
          type: number
          format: double
          maximum: 1000000
          minimum: 0
          description: min
        load_kn:
          type: number
          format: double
          maximum: 50000
          minimum: 0
          description: kN
        displacement_mm:
          type: number
          format: double
          maximum: 1000000
          minimum: -1000000
          description: mm. Required, except beside gauges_mm, whose mean it then is.
        pulled_out:
          type: boolean
          nullable: true
        gauges_mm:
          type: array
          items:
            type: number
            format: double
            maximum: 1000000
            minimum: -1000000
            description: mm
          nullable: true
          description: Each gauge's own reading, positive outwards, from its own zero.
          maxItems: 3
          minItems: 1
        reference_mm:
          type: number
          format: double
          maximum: 1000000
          minimum: -1000000
          nullable: true
          description: mm. A gauge on the wall, whose movement the judge takes off.
      required:
      - load_kn
      - minutes
      - step
      additionalProperties: false
    SheetRequest:
      type: object
      properties:
        method:
          enum:
          - NLT-257
          - NLT-258
          - GUIDE-5.7
          - FHWA-GEC4
          - FHWA-GEC7
          - PROJECT
          type: string
          description: |-
            * `NLT-257` - NLT-257
            * `NLT-258` - NLT-258
            * `GUIDE-5.7` - GUIDE-5.7
            * `FHWA-GEC4` - FHWA-GEC4
            * `FHWA-GEC7` - FHWA-GEC7
            * `PROJECT` - PROJECT
          x-spec-enum-id: eae79483e572c892
        kind:
          enum:
          - investigation
          - suitability
          - acceptance
          type: string
          description: |-
            * `investigation` - investigation
            * `suitability` - suitability
            * `acceptance` - acceptance
          x-spec-enum-id: b1d4f52446a39ef1
        anchor:
          $ref: '#/components/schemas/SheetAnchorRequest'
        investigation:
          allOf:
          - $ref: '#/components/schemas/SheetInvestigationRequest'
          nullable: true
        proof_load_kn:
          type: number
          nullable: true
          description: kN
          minimum: 1
          maximum: 50000
        resolution_mm:
          type: number
          nullable: true
          description: mm
          minimum: 0.0001
          maximum: 10
        load_resolution_kn:
          type: number
          nullable: true
          description: kN
          minimum: 0.0001
          maximum: 1000
        measured_from:
          enum:
          - fixed_base
          - ram
          - null
          type: string
          description: |-
            * `fixed_base` - fixed_base
            * `ram` - ram
          x-spec-enum-id: 64c8783ad6180e62
          nullable: true
        critical_creep_load_kn:
          type: number
          nullable: true
          description: kN
          minimum: 1
          maximum: 50000
        extended_creep:
          type: boolean
          nullable: true
        enhanced_creep:
          type: boolean
          nullable: true
        test_load_factor:
          type: number
          nullable: true
          description: × DL
          minimum: 1.2
          maximum: 1.5
        specification:
          allOf:
          - $ref: '#/components/schemas/SpecificationRequest'
          nullable: true
        readings:
          type: array
          items:
            $ref: '#/components/schemas/SheetReadingRequest'
          nullable: true
      required:
      - anchor
      - kind
      - method
      additionalProperties: false
    Span:
      type: object
      properties:
        value:
          type: number
          format: double
        low:
          type: number
          format: double
        high:
          type: number
          format: double
      required:
      - high
      - low
      - value
    Specification:
      type: object
      description: A project's own method.
      properties:
        name:
          type: string
          description: Specification
          maxLength: 200
        copied_from:
          type: string
          description: Steel limit as in
          maxLength: 200
        template:
          enum:
          - iso-22477-5
          - caltrans
          - cecs-22
          - bs-8081
          - null
          type: string
          x-spec-enum-id: 20df85836a1bdded
          nullable: true
          description: |-
            Template

            * `iso-22477-5` - iso-22477-5
            * `caltrans` - caltrans
            * `cecs-22` - cecs-22
            * `bs-8081` - bs-8081
        proof_basis:
          enum:
          - lock_off
          - design_load
          - design_resistance
          - steel_limit
          type: string
          x-spec-enum-id: e3effd503a7e56d5
          description: |-
            Proof load from

            * `lock_off` - lock_off
            * `design_load` - design_load
            * `design_resistance` - design_resistance
            * `steel_limit` - steel_limit
        proof_factor:
          type: number
          format: double
          maximum: 3
          minimum: 0.5
          nullable: true
          description: Factor
        temporary_proof_factor:
          type: number
          format: double
          maximum: 3
          minimum: 0.5
          nullable: true
          description: Factor for temporary anchors
        design_resistance:
          enum:
          - ignored
          - at_most
          - at_least
          type: string
          x-spec-enum-id: fddd88f70e782bc8
          description: |-
            Design resistance

            * `ignored` - ignored
            * `at_most` - at_most
            * `at_least` - at_least
        cut_to_steel_limit:
          type: boolean
          nullable: true
          description: Above the steel limit, test at that limit
        below_critical_load:
          type: boolean
          nullable: true
          description: Must be within the critical creep load
        datum_percent:
          type: number
          format: double
          maximum: 30
          minimum: 1
          description: Datum load
        steps:
          type: array
          items:
            $ref: '#/components/schemas/SpecificationStep'
          description: Loads and holds
        in_cycles:
          type: boolean
          nullable: true
          description: Back to datum after each load
        least_steps:
          type: number
          format: double
          maximum: 100
          minimum: 1
          nullable: true
          description: Least number of loads
        lock_off:
          enum:
          - always
          - never
          - null
          type: string
          x-spec-enum-id: e7439ebe0f8645e4
          nullable: true
          description: |-
            Lock-off

            * `always` - always
            * `never` - never
        reading_minutes:
          type: array
          items:
            type: number
            format: double
            maximum: 20160
            minimum: 0.25
            description: min
          description: Reading times
        criteria:
          type: array
          items:
            $ref: '#/components/schemas/Criterion'
          nullable: true
          description: Limits
        limit_passes:
          type: boolean
          nullable: true
          description: A value exactly on its limit passes
        last_cycle_only:
          type: boolean
          nullable: true
          description: Of repeated cycles, only the last is judged
        wider_when:
          enum:
          - done
          - failure_reached
          - higher_creep_admissible
          - null
          type: string
          x-spec-enum-id: 702437417ca8a834
          nullable: true
          description: |-
            A wider limit applies once investigation tests

            * `done` - done
            * `failure_reached` - failure_reached
            * `higher_creep_admissible` - higher_creep_admissible
        wider_creep_limit_mm:
          type: number
          format: double
          maximum: 10
          minimum: 0.05
          nullable: true
          description: Wider limit
        temporary_wider_creep_limit_mm:
          type: number
          format: double
          maximum: 10
          minimum: 0.05
          nullable: true
          description: For temporary anchors
        failure_index_mm:
          type: number
          format: double
          maximum: 10
          minimum: 0.05
          nullable: true
          description: Index that marks failure
        shortest_free_share:
          type: number
          format: double
          maximum: 1
          minimum: 0.5
          nullable: true
          description: At least the external length, plus the free length times
        share_of_external:
          type: boolean
          nullable: true
          description: That factor takes in the external length
        shortest_passes:
          type: boolean
          nullable: true
          description: A length exactly on that bound passes
        longest_bond_share:
          type: number
          format: double
          maximum: 1
          minimum: 0
          nullable: true
          description: At most the external and free lengths, plus the bond length
            times
        longest_free_share:
          type: number
          format: double
          maximum: 2
          minimum: 1
          nullable: true
          description: Or, if that is more, the external length plus the free length
            times
        long_only_warns:
          type: boolean
          nullable: true
          description: Beyond that is a warning, not a failure
        length_from:
          enum:
          - unloading
          - each_cycle
          - loading_with_margin
          - loading
          - total
          - none
          type: string
          x-spec-enum-id: 8ddf2163df81e2c5
          description: |-
            Measured

            * `unloading` - unloading
            * `each_cycle` - each_cycle
            * `loading_with_margin` - loading_with_margin
            * `loading` - loading
            * `total` - total
            * `none` - none
        sample_percent:
          type: number
          format: double
          maximum: 100
          minimum: 0.1
          nullable: true
          description: Share that is tested
        least_sampled:
          type: number
          format: double
          maximum: 1000
          minimum: 1
          nullable: true
          description: At least
        percent_after_failure:
          type: number
          format: double
          maximum: 100
          minimum: 1
          nullable: true
          description: After a failure
        percent_after_second_failure:
          type: number
          format: double
          maximum: 100
          minimum: 1
          nullable: true
          description: After a second failure
        criterion:
          enum:
          - index
          - movement
          - load_loss
          - none
          - null
          type: string
          x-spec-enum-id: 0af0555fb1386a3b
          nullable: true
          description: |-
            Judged by

            * `index` - index
            * `movement` - movement
            * `load_loss` - load_loss
            * `none` - none
        window_start_min:
          type: number
          format: double
          maximum: 20160
          minimum: 0
          nullable: true
          description: Window from
        window_end_min:
          type: number
          format: double
          maximum: 20160
          minimum: 0
          nullable: true
          description: Window to
        creep_limit_mm:
          type: number
          format: double
          maximum: 10
          minimum: 0.05
          nullable: true
          description: Creep limit
        loss_limit_percent:
          type: number
          format: double
          maximum: 20
          minimum: 0.05
          nullable: true
          description: Load loss limit
        extended_start_min:
          type: number
          format: double
          maximum: 20160
          minimum: 0
          nullable: true
          description: Window from
        extended_end_min:
          type: number
          format: double
          maximum: 20160
          minimum: 0
          nullable: true
          description: Window to
        extended_creep_limit_mm:
          type: number
          format: double
          maximum: 10
          minimum: 0.05
          nullable: true
          description: Creep limit
        extended_loss_limit_percent:
          type: number
          format: double
          maximum: 20
          minimum: 0.05
          nullable: true
          description: Load loss limit
        cohesive_hold_min:
          type: number
          format: double
          maximum: 20160
          minimum: 0
          nullable: true
          description: Hold at the proof load in cohesive ground
        lock_off_creep_limit_mm:
          type: number
          format: double
          maximum: 10
          minimum: 0.05
          nullable: true
          description: Index at the lock-off load
      required:
      - copied_from
      - datum_percent
      - design_resistance
      - length_from
      - name
      - proof_basis
      - reading_minutes
      - steps
    SpecificationRequest:
      type: object
      description: A project's own method.
      properties:
        name:
          type: string
          minLength: 1
          description: Specification
          maxLength: 200
        copied_from:
          type: string
          minLength: 1
          description: Steel limit as in
          maxLength: 200
        template:
          enum:
          - iso-22477-5
          - caltrans
          - cecs-22
          - bs-8081
          - null
          type: string
          x-spec-enum-id: 20df85836a1bdded
          nullable: true
          description: |-
            Template

            * `iso-22477-5` - iso-22477-5
            * `caltrans` - caltrans
            * `cecs-22` - cecs-22
            * `bs-8081` - bs-8081
        proof_basis:
          enum:
          - lock_off
          - design_load
          - design_resistance
          - steel_limit
          type: string
          x-spec-enum-id: e3effd503a7e56d5
          description: |-
            Proof load from

            * `lock_off` - lock_off
            * `design_load` - design_load
            * `design_resistance` - design_resistance
            * `steel_limit` - steel_limit
        proof_factor:
          type: number
          format: double
          maximum: 3
          minimum: 0.5
          nullable: true
          description: Factor
        temporary_proof_factor:
          type: number
          format: double
          maximum: 3
          minimum: 0.5
          nullable: true
          description: Factor for temporary anchors
        design_resistance:
          enum:
          - ignored
          - at_most
          - at_least
          type: string
          x-spec-enum-id: fddd88f70e782bc8
          description: |-
            Design resistance

            * `ignored` - ignored
            * `at_most` - at_most
            * `at_least` - at_least
        cut_to_steel_limit:
          type: boolean
          nullable: true
          description: Above the steel limit, test at that limit
        below_critical_load:
          type: boolean
          nullable: true
          description: Must be within the critical creep load
        datum_percent:
          type: number
          format: double
          maximum: 30
          minimum: 1
          description: Datum load
        steps:
          type: array
          items:
            $ref: '#/components/schemas/SpecificationStepRequest'
          description: Loads and holds
        in_cycles:
          type: boolean
          nullable: true
          description: Back to datum after each load
        least_steps:
          type: number
          format: double
          maximum: 100
          minimum: 1
          nullable: true
          description: Least number of loads
        lock_off:
          enum:
          - always
          - never
          - null
          type: string
          x-spec-enum-id: e7439ebe0f8645e4
          nullable: true
          description: |-
            Lock-off

            * `always` - always
            * `never` - never
        reading_minutes:
          type: array
          items:
            type: number
            format: double
            maximum: 20160
            minimum: 0.25
            description: min
          description: Reading times
        criteria:
          type: array
          items:
            $ref: '#/components/schemas/CriterionRequest'
          nullable: true
          description: Limits
        limit_passes:
          type: boolean
          nullable: true
          description: A value exactly on its limit passes
        last_cycle_only:
          type: boolean
          nullable: true
          description: Of repeated cycles, only the last is judged
        wider_when:
          enum:
          - done
          - failure_reached
          - higher_creep_admissible
          - null
          type: string
          x-spec-enum-id: 702437417ca8a834
          nullable: true
          description: |-
            A wider limit applies once investigation tests

            * `done` - done
            * `failure_reached` - failure_reached
            * `higher_creep_admissible` - higher_creep_admissible
        wider_creep_limit_mm:
          type: number
          format: double
          maximum: 10
          minimum: 0.05
          nullable: true
          description: Wider limit
        temporary_wider_creep_limit_mm:
          type: number
          format: double
          maximum: 10
          minimum: 0.05
          nullable: true
          description: For temporary anchors
        failure_index_mm:
          type: number
          format: double
          maximum: 10
          minimum: 0.05
          nullable: true
          description: Index that marks failure
        shortest_free_share:
          type: number
          format: double
          maximum: 1
          minimum: 0.5
          nullable: true
          description: At least the external length, plus the free length times
        share_of_external:
          type: boolean
          nullable: true
          description: That factor takes in the external length
        shortest_passes:
          type: boolean
          nullable: true
          description: A length exactly on that bound passes
        longest_bond_share:
          type: number
          format: double
          maximum: 1
          minimum: 0
          nullable: true
          description: At most the external and free lengths, plus the bond length
            times
        longest_free_share:
          type: number
          format: double
          maximum: 2
          minimum: 1
          nullable: true
          description: Or, if that is more, the external length plus the free length
            times
        long_only_warns:
          type: boolean
          nullable: true
          description: Beyond that is a warning, not a failure
        length_from:
          enum:
          - unloading
          - each_cycle
          - loading_with_margin
          - loading
          - total
          - none
          type: string
          x-spec-enum-id: 8ddf2163df81e2c5
          description: |-
            Measured

            * `unloading` - unloading
            * `each_cycle` - each_cycle
            * `loading_with_margin` - loading_with_margin
            * `loading` - loading
            * `total` - total
            * `none` - none
        sample_percent:
          type: number
          format: double
          maximum: 100
          minimum: 0.1
          nullable: true
          description: Share that is tested
        least_sampled:
          type: number
          format: double
          maximum: 1000
          minimum: 1
          nullable: true
          description: At least
        percent_after_failure:
          type: number
          format: double
          maximum: 100
          minimum: 1
          nullable: true
          description: After a failure
        percent_after_second_failure:
          type: number
          format: double
          maximum: 100
          minimum: 1
          nullable: true
          description: After a second failure
        criterion:
          enum:
          - index
          - movement
          - load_loss
          - none
          - null
          type: string
          x-spec-enum-id: 0af0555fb1386a3b
          nullable: true
          description: |-
            Judged by

            * `index` - index
            * `movement` - movement
            * `load_loss` - load_loss
            * `none` - none
        window_start_min:
          type: number
          format: double
          maximum: 20160
          minimum: 0
          nullable: true
          description: Window from
        window_end_min:
          type: number
          format: double
          maximum: 20160
          minimum: 0
          nullable: true
          description: Window to
        creep_limit_mm:
          type: number
          format: double
          maximum: 10
          minimum: 0.05
          nullable: true
          description: Creep limit
        loss_limit_percent:
          type: number
          format: double
          maximum: 20
          minimum: 0.05
          nullable: true
          description: Load loss limit
        extended_start_min:
          type: number
          format: double
          maximum: 20160
          minimum: 0
          nullable: true
          description: Window from
        extended_end_min:
          type: number
          format: double
          maximum: 20160
          minimum: 0
          nullable: true
          description: Window to
        extended_creep_limit_mm:
          type: number
          format: double
          maximum: 10
          minimum: 0.05
          nullable: true
          description: Creep limit
        extended_loss_limit_percent:
          type: number
          format: double
          maximum: 20
          minimum: 0.05
          nullable: true
          description: Load loss limit
        cohesive_hold_min:
          type: number
          format: double
          maximum: 20160
          minimum: 0
          nullable: true
          description: Hold at the proof load in cohesive ground
        lock_off_creep_limit_mm:
          type: number
          format: double
          maximum: 10
          minimum: 0.05
          nullable: true
          description: Index at the lock-off load
      required:
      - copied_from
      - datum_percent
      - design_resistance
      - length_from
      - name
      - proof_basis
      - reading_minutes
      - steps
      additionalProperties: false
    SpecificationStep:
      type: object
      properties:
        load_percent:
          type: number
          format: double
          maximum: 100
          minimum: 1
          description: Share of the proof load
        hold_min:
          type: number
          format: double
          maximum: 20160
          minimum: 0
          nullable: true
          description: Hold
        least_hold_min:
          type: number
          format: double
          maximum: 20160
          minimum: 0
          nullable: true
          description: Shortest hold allowed
        cohesive_hold_min:
          type: number
          format: double
          maximum: 20160
          minimum: 0
          nullable: true
          description: Hold in cohesive ground
      required:
      - load_percent
    SpecificationStepRequest:
      type: object
      properties:
        load_percent:
          type: number
          format: double
          maximum: 100
          minimum: 1
          description: Share of the proof load
        hold_min:
          type: number
          format: double
          maximum: 20160
          minimum: 0
          nullable: true
          description: Hold
        least_hold_min:
          type: number
          format: double
          maximum: 20160
          minimum: 0
          nullable: true
          description: Shortest hold allowed
        cohesive_hold_min:
          type: number
          format: double
          maximum: 20160
          minimum: 0
          nullable: true
          description: Hold in cohesive ground
      required:
      - load_percent
      additionalProperties: false
    StartRequest:
      type: object
      properties:
        id:
          type: string
          format: uuid
          nullable: true
        anchor_id:
          type: string
          format: uuid
        method:
          enum:
          - NLT-257
          - NLT-258
          - GUIDE-5.7
          - FHWA-GEC4
          - FHWA-GEC7
          - PROJECT
          type: string
          description: |-
            * `NLT-257` - NLT-257
            * `NLT-258` - NLT-258
            * `GUIDE-5.7` - GUIDE-5.7
            * `FHWA-GEC4` - FHWA-GEC4
            * `FHWA-GEC7` - FHWA-GEC7
            * `PROJECT` - PROJECT
          x-spec-enum-id: eae79483e572c892
        kind:
          enum:
          - acceptance
          - suitability
          - investigation
          type: string
          description: |-
            * `acceptance` - acceptance
            * `suitability` - suitability
            * `investigation` - investigation
          x-spec-enum-id: b1d4f52446a39ef1
        proof_load_kn:
          type: number
          nullable: true
          description: kN
          minimum: 1
          maximum: 50000
        resolution_mm:
          type: number
          nullable: true
          description: mm
          minimum: 0.0001
          maximum: 10
        load_resolution_kn:
          type: number
          nullable: true
          description: kN
          minimum: 0.0001
          maximum: 1000
        measured_from:
          enum:
          - fixed_base
          - ram
          - null
          type: string
          description: |-
            * `fixed_base` - fixed_base
            * `ram` - ram
          x-spec-enum-id: 64c8783ad6180e62
          nullable: true
        extended_creep:
          type: boolean
          nullable: true
          description: For a suitability test to FHWA-GEC4.
        enhanced_creep:
          type: boolean
          nullable: true
          description: For an acceptance test to FHWA-GEC4.
        bond_length_m:
          type: number
          nullable: true
          description: m
          minimum: 0.1
          maximum: 100
        free_length_m:
          type: number
          nullable: true
          description: m
          minimum: 0
          maximum: 200
        external_length_m:
          type: number
          nullable: true
          description: m
          minimum: 0
          maximum: 10
        equipment:
          type: array
          items:
            $ref: '#/components/schemas/UsedInstrumentRequest'
          description: The jack and gauges.
      required:
      - anchor_id
      - kind
      - method
      additionalProperties: false
    Suspect:
      type: object
      description: A reading that looks mistyped. Displacements are net of any reference
        gauge.
      properties:
        step:
          type: integer
        minutes:
          type: number
          format: double
        key:
          enum:
          - displacement_mm
          - load_kn
          type: string
          description: |-
            * `displacement_mm` - displacement_mm
            * `load_kn` - load_kn
          x-spec-enum-id: c44d0cfd107c6c82
        value:
          type: number
          format: double
        likely:
          type: number
          format: double
      required:
      - key
      - likely
      - minutes
      - step
      - value
    TakeBackRequest:
      type: object
      properties:
        reason:
          type: string
          minLength: 1
          maxLength: 2000
      required:
      - reason
      additionalProperties: false
    Trusted:
      type: object
      description: What all the readings of a hold give, in the unit of its check.
      properties:
        value:
          type: number
          format: double
        low:
          type: number
          format: double
        high:
          type: number
          format: double
        decided_by:
          enum:
          - standard
          - all_readings
          type: string
          x-spec-enum-id: f96ac219e62ff871
          description: |-
            `standard` if the two-reading figure gives the check's status.

            * `standard` - standard
            * `all_readings` - all_readings
        step:
          type: integer
        window_min:
          type: array
          items:
            type: number
            format: double
          maxItems: 2
          minItems: 2
        earlier_min:
          type: number
          format: double
          description: Time spent at the load before minute 0.
        index_mm:
          allOf:
          - $ref: '#/components/schemas/Span'
          description: In one log cycle of minutes + earlier_min.
        corrected_mm:
          type: array
          items:
            type: array
            items:
              type: number
              format: double
            maxItems: 2
            minItems: 2
          description: Minutes, and creep since the window opened, net of the load.
      required:
      - corrected_mm
      - decided_by
      - earlier_min
      - high
      - index_mm
      - low
      - step
      - value
      - window_min
    Turn:
      type: object
      properties:
        anchor_id:
          type: string
          format: uuid
        anchor:
          type: string
        proposed:
          type: integer
        taken:
          type: integer
          nullable: true
          description: Equal where the order is unknown.
        stressed_on:
          type: string
          format: date
          nullable: true
      required:
      - anchor
      - anchor_id
      - proposed
      - stressed_on
      - taken
    UploadRequest:
      type: object
      properties:
        id:
          type: string
          format: uuid
        form:
          enum:
          - installation
          - tensioning
          - insulation
          - residual_load
          - grout_sample
          - inspection
          type: string
          description: |-
            * `installation` - installation
            * `tensioning` - tensioning
            * `insulation` - insulation
            * `residual_load` - residual_load
            * `grout_sample` - grout_sample
            * `inspection` - inspection
          x-spec-enum-id: 22f20854950cb74f
        file:
          type: string
          format: binary
      required:
      - file
      - form
    UsedInstrumentRequest:
      type: object
      properties:
        id:
          type: integer
        calibration_id:
          type: integer
          nullable: true
          description: 'Absent: its latest.'
      required:
      - id
    Webhook:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        url:
          type: string
          maxLength: 2000
        owner:
          type: string
          readOnly: true
        created_at:
          type: string
          format: date-time
          readOnly: true
        active:
          type: boolean
          readOnly: true
          description: While its owner supervises.
        waiting:
          type: integer
          readOnly: true
          description: Messages still to send.
      required:
      - active
      - created_at
      - id
      - owner
      - url
      - waiting
    WebhookAddressRequest:
      type: object
      properties:
        url:
          type: string
          minLength: 1
          maxLength: 2000
      required:
      - url
      additionalProperties: false
    WebhookPage:
      type: object
      properties:
        next:
          type: string
          format: uri
          nullable: true
        results:
          type: array
          items:
            $ref: '#/components/schemas/Webhook'
      required:
      - next
      - results
    WholeProtocol:
      type: object
      properties:
        own_methods:
          allOf:
          - $ref: '#/components/schemas/OwnMethods'
          description: By kind of test. A kind left out stays, and null removes it.
        version:
          type: integer
        state:
          enum:
          - draft
          - sent_back
          - approved
          type: string
          description: |-
            * `draft` - draft
            * `sent_back` - sent_back
            * `approved` - approved
          x-spec-enum-id: 6449a3ba909e6fb8
        drafted_by:
          type: string
          nullable: true
        drafted_at:
          type: string
          format: date-time
        reviewed_by:
          type: string
          nullable: true
        review_comment:
          type: string
        approved_at:
          type: string
          format: date-time
          nullable: true
        drawing_file_url:
          type: string
          nullable: true
        in_force:
          type: boolean
        fingerprint:
          type: string
          description: To send with an approval.
        design:
          description: Fronts, anchors and types; frozen at approval.
        lacking:
          type: array
          items:
            type: string
          description: Letters of §4.8 with something not given.
        changed_since:
          description: Of the version in force, in words.
        drawing_reference:
          type: string
          maxLength: 300
        drilling_system:
          type: string
          maxLength: 4000
        grouting_procedure:
          type: string
          maxLength: 4000
        protection_system:
          type: string
          maxLength: 4000
        insulation_tests_planned:
          type: integer
          maximum: 100000
          minimum: 0
          nullable: true
        binder:
          type: string
          maxLength: 200
        cement_class_mpa:
          type: number
          nullable: true
          description: MPa
          minimum: 10
          maximum: 100
        water_cement_ratio:
          type: number
          nullable: true
          minimum: 0.2
          maximum: 3
        regrout_water_cement_ratio:
          type: number
          nullable: true
          minimum: 0.2
          maximum: 3
        grout_density_kg_m3:
          type: number
          nullable: true
          description: kg/m³
          minimum: 1000
          maximum: 3000
        laboratory_tests:
          type: string
          maxLength: 4000
        control_tests:
          type: string
          maxLength: 4000
        test_method:
          enum:
          - NLT-257
          - NLT-258
          - GUIDE-5.7
          - FHWA-GEC4
          - FHWA-GEC7
          - ''
          type: string
          description: |-
            * `NLT-257` - NLT-257
            * `NLT-258` - NLT-258
            * `GUIDE-5.7` - GUIDE-5.7
            * `FHWA-GEC4` - FHWA-GEC4
            * `FHWA-GEC7` - FHWA-GEC7
          x-spec-enum-id: 9a3fd263028c9e2b
        test_load_factor:
          type: number
          nullable: true
          description: × DL
          minimum: 1.2
          maximum: 1.5
        investigation_tests_planned:
          type: integer
          maximum: 100000
          minimum: 0
          nullable: true
        suitability_tests_planned:
          type: integer
          maximum: 100000
          minimum: 0
          nullable: true
        test_programme:
          type: string
          maxLength: 4000
        witnessed_kinds:
          type: array
          items:
            enum:
            - acceptance
            - suitability
            - investigation
            type: string
            description: |-
              * `acceptance` - acceptance
              * `suitability` - suitability
              * `investigation` - investigation
            x-spec-enum-id: b1d4f52446a39ef1
          maxItems: 3
        lift_off_tolerance_percent:
          type: number
          description: '%'
          minimum: 0.1
          maximum: 50
        alarm_low_percent:
          type: number
          nullable: true
          description: '%'
          minimum: 1
          maximum: 100
        alarm_high_percent:
          type: number
          nullable: true
          description: '%'
          minimum: 100
          maximum: 200
        service_loss_percent:
          type: number
          nullable: true
          description: '%'
          minimum: 0.1
          maximum: 50
        service_loss_minutes:
          type: number
          nullable: true
          description: min
          minimum: 1
          maximum: 100000
        lift_off_first_months:
          type: integer
          maximum: 1200
          minimum: 1
          nullable: true
        lift_off_every_months:
          type: integer
          maximum: 1200
          minimum: 1
          nullable: true
        lift_off_percent:
          type: number
          nullable: true
          description: '%'
          minimum: 0.1
          maximum: 100
        inspection_every_months:
          type: integer
          maximum: 1200
          minimum: 1
          nullable: true
      required:
      - approved_at
      - changed_since
      - design
      - drafted_at
      - drafted_by
      - drawing_file_url
      - fingerprint
      - in_force
      - lacking
      - review_comment
      - reviewed_by
      - state
      - version
    Working:
      type: object
      properties:
        values:
          type: object
          additionalProperties: {}
        checks:
          type: array
          items:
            $ref: '#/components/schemas/DesignCheck'
        working:
          type: array
          items:
            type: object
            additionalProperties: {}
        notes:
          type: array
          items:
            type: string
      required:
      - checks
      - notes
      - values
      - working
  securitySchemes:
    cookieAuth:
      type: apiKey
      in: cookie
      name: sessionid
    token:
      type: http
      scheme: bearer
