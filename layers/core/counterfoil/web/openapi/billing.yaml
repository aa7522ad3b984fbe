openapi: 3.1.0
info:
  title: Counterfoil billing API
  version: 0.1.0
  description: 'Invoices with payins and payouts, the bank transactions that pay them, and payment flows,
    in the same books as the finance API. Fragment''s Python SDK works against it.


    - Every path is under `/billing`.

    - Amounts are strings of minor units: `"1999"` is 19.99 USD.

    - An update names the version that it was made from. A stale one is 409.

    - A refusal changes nothing.'
  license:
    name: MIT
    identifier: MIT
servers:
- url: /billing
tags:
- name: Directory
  description: Users, products and external accounts.
- name: Invoices
  description: What is to come in and go out.
- name: Transactions
  description: What came in and went out.
- name: Payment flows
  description: An invoice's payments, planned in batches.
paths:
  /users:
    post:
      operationId: create_user
      tags:
      - Directory
      summary: Create someone who pays or is paid
      description: 'Roles: `service`, `operator`.'
      security:
      - bearer:
        - service
      - clientCertificate:
        - service
      parameters:
      - $ref: '#/components/parameters/IdempotencyKey'
      requestBody:
        description: At most 1,048,576 bytes.
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/NewUser'
            example:
              external_id: buyer-42
              tags:
              - key: region
                value: eu
      responses:
        '200':
          description: Success
          headers:
            X-Request-Id:
              $ref: '#/components/headers/X-Request-Id'
            Idempotent-Replayed:
              $ref: '#/components/headers/Idempotent-Replayed'
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/OneUser'
              example:
                data:
                  id: user_40950391f10fe8708e79
                  external_id: buyer-42
                  tags:
                  - key: region
                    value: eu
        '400':
          $ref: '#/components/responses/Invalid'
        '401':
          $ref: '#/components/responses/Unauthenticated'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '409':
          $ref: '#/components/responses/Refused'
        '413':
          $ref: '#/components/responses/TooLarge'
        '500':
          $ref: '#/components/responses/Failure'
        '503':
          $ref: '#/components/responses/Unavailable'
    get:
      operationId: list_users
      tags:
      - Directory
      summary: List users, oldest first
      description: 'Roles: `auditor`, `service`, `operator`.'
      security:
      - bearer:
        - auditor
      - clientCertificate:
        - auditor
      parameters:
      - name: limit
        in: query
        required: false
        schema:
          type: integer
          maximum: 1000
          minimum: 1
      - name: after
        in: query
        required: false
        schema:
          type: string
          minLength: 1
          maxLength: 200
      responses:
        '200':
          description: Success
          headers:
            X-Request-Id:
              $ref: '#/components/headers/X-Request-Id'
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Users'
              example:
                data:
                - id: user_40950391f10fe8708e79
                  external_id: buyer-42
                  tags:
                  - key: region
                    value: eu
                - id: user_fe11f385314a4dde7764
                  external_id: seller-7
                  tags:
                  - key: region
                    value: eu
                  - key: tier
                    value: gold
        '400':
          $ref: '#/components/responses/Invalid'
        '401':
          $ref: '#/components/responses/Unauthenticated'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '500':
          $ref: '#/components/responses/Failure'
        '503':
          $ref: '#/components/responses/Unavailable'
  /users/{user_ref}:
    patch:
      operationId: update_user
      tags:
      - Directory
      summary: Edit a user's tags
      description: 'Roles: `service`, `operator`.'
      security:
      - bearer:
        - service
      - clientCertificate:
        - service
      parameters:
      - name: user_ref
        in: path
        required: true
        schema:
          type: string
          minLength: 1
        example: seller-7
      - $ref: '#/components/parameters/IdempotencyKey'
      requestBody:
        description: At most 1,048,576 bytes.
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/UserChanges'
            example:
              tags:
                set:
                - key: tier
                  value: gold
      responses:
        '200':
          description: Success
          headers:
            X-Request-Id:
              $ref: '#/components/headers/X-Request-Id'
            Idempotent-Replayed:
              $ref: '#/components/headers/Idempotent-Replayed'
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/OneUser'
              example:
                data:
                  id: user_fe11f385314a4dde7764
                  external_id: seller-7
                  tags:
                  - key: region
                    value: eu
                  - key: tier
                    value: gold
        '400':
          $ref: '#/components/responses/Invalid'
        '401':
          $ref: '#/components/responses/Unauthenticated'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '409':
          $ref: '#/components/responses/Refused'
        '413':
          $ref: '#/components/responses/TooLarge'
        '500':
          $ref: '#/components/responses/Failure'
        '503':
          $ref: '#/components/responses/Unavailable'
  /products:
    post:
      operationId: create_product
      tags:
      - Directory
      summary: Create something that line items can be for
      description: 'Roles: `service`, `operator`.'
      security:
      - bearer:
        - service
      - clientCertificate:
        - service
      parameters:
      - $ref: '#/components/parameters/IdempotencyKey'
      requestBody:
        description: At most 1,048,576 bytes.
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/NewProduct'
            example:
              code: lamp
              description: Desk lamp
      responses:
        '200':
          description: Success
          headers:
            X-Request-Id:
              $ref: '#/components/headers/X-Request-Id'
            Idempotent-Replayed:
              $ref: '#/components/headers/Idempotent-Replayed'
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/OneProduct'
              example:
                data:
                  id: prod_d9d2de12773ea369d10d
                  code: lamp
                  created: '2026-12-21T07:52:43.952Z'
                  update_version: 1
                  workspace_id: acme-billing
                  description: Desk lamp
        '400':
          $ref: '#/components/responses/Invalid'
        '401':
          $ref: '#/components/responses/Unauthenticated'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '409':
          $ref: '#/components/responses/Refused'
        '413':
          $ref: '#/components/responses/TooLarge'
        '500':
          $ref: '#/components/responses/Failure'
        '503':
          $ref: '#/components/responses/Unavailable'
    get:
      operationId: list_products
      tags:
      - Directory
      summary: List products, oldest first
      description: 'Roles: `auditor`, `service`, `operator`.'
      security:
      - bearer:
        - auditor
      - clientCertificate:
        - auditor
      parameters:
      - name: limit
        in: query
        required: false
        schema:
          type: integer
          maximum: 1000
          minimum: 1
      - name: after
        in: query
        required: false
        schema:
          type: string
          minLength: 1
          maxLength: 200
      responses:
        '200':
          description: Success
          headers:
            X-Request-Id:
              $ref: '#/components/headers/X-Request-Id'
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Products'
              example:
                data:
                - id: prod_d9d2de12773ea369d10d
                  code: lamp
                  created: '2026-12-21T07:52:43.952Z'
                  update_version: 1
                  workspace_id: acme-billing
                  description: Desk lamp
        '400':
          $ref: '#/components/responses/Invalid'
        '401':
          $ref: '#/components/responses/Unauthenticated'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '500':
          $ref: '#/components/responses/Failure'
        '503':
          $ref: '#/components/responses/Unavailable'
  /products/{code}:
    get:
      operationId: get_product
      tags:
      - Directory
      summary: Read a product by its code
      description: 'Roles: `auditor`, `service`, `operator`.'
      security:
      - bearer:
        - auditor
      - clientCertificate:
        - auditor
      parameters:
      - name: code
        in: path
        required: true
        schema:
          type: string
          minLength: 1
        example: lamp
      responses:
        '200':
          description: Success
          headers:
            X-Request-Id:
              $ref: '#/components/headers/X-Request-Id'
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/OneProduct'
              example:
                data:
                  id: prod_d9d2de12773ea369d10d
                  code: lamp
                  created: '2026-12-21T07:52:43.952Z'
                  update_version: 1
                  workspace_id: acme-billing
                  description: Desk lamp
        '401':
          $ref: '#/components/responses/Unauthenticated'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '500':
          $ref: '#/components/responses/Failure'
        '503':
          $ref: '#/components/responses/Unavailable'
  /external-accounts:
    post:
      operationId: create_external_account
      tags:
      - Directory
      summary: Create an account at a bank or provider, for transactions to be on
      description: 'Roles: `service`, `operator`.'
      security:
      - bearer:
        - service
      - clientCertificate:
        - service
      parameters:
      - $ref: '#/components/parameters/IdempotencyKey'
      requestBody:
        description: At most 1,048,576 bytes.
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/NewExternalAccount'
            example:
              external_id: operating
              name: Operating account
      responses:
        '200':
          description: Success
          headers:
            X-Request-Id:
              $ref: '#/components/headers/X-Request-Id'
            Idempotent-Replayed:
              $ref: '#/components/headers/Idempotent-Replayed'
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/OneExternalAccount'
              example:
                data:
                  id: acct_6e7b0a80593e619543bb
                  external_id: operating
                  name: Operating account
        '400':
          $ref: '#/components/responses/Invalid'
        '401':
          $ref: '#/components/responses/Unauthenticated'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '409':
          $ref: '#/components/responses/Refused'
        '413':
          $ref: '#/components/responses/TooLarge'
        '500':
          $ref: '#/components/responses/Failure'
        '503':
          $ref: '#/components/responses/Unavailable'
    get:
      operationId: list_external_accounts
      tags:
      - Directory
      summary: List external accounts, oldest first
      description: 'Roles: `auditor`, `service`, `operator`.'
      security:
      - bearer:
        - auditor
      - clientCertificate:
        - auditor
      parameters:
      - name: limit
        in: query
        required: false
        schema:
          type: integer
          maximum: 1000
          minimum: 1
      - name: after
        in: query
        required: false
        schema:
          type: string
          minLength: 1
          maxLength: 200
      responses:
        '200':
          description: Success
          headers:
            X-Request-Id:
              $ref: '#/components/headers/X-Request-Id'
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ExternalAccounts'
              example:
                data:
                - id: acct_6e7b0a80593e619543bb
                  external_id: operating
                  name: Operating account
        '400':
          $ref: '#/components/responses/Invalid'
        '401':
          $ref: '#/components/responses/Unauthenticated'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '500':
          $ref: '#/components/responses/Failure'
        '503':
          $ref: '#/components/responses/Unavailable'
  /invoices:
    post:
      operationId: create_billing_invoice
      tags:
      - Invoices
      summary: Create an invoice, and book what is to come in and go out
      description: 'Roles: `service`, `operator`.'
      security:
      - bearer:
        - service
      - clientCertificate:
        - service
      parameters:
      - $ref: '#/components/parameters/IdempotencyKey'
      requestBody:
        description: At most 1,048,576 bytes.
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/NewBillingInvoice'
            example:
              invoice_id: order-1001
              line_items:
              - type: payin
                user:
                  external_id: buyer-42
                product_id: prod_d9d2de12773ea369d10d
                description: Desk lamp
                price:
                  unit_price: '5000'
                  quantity: 2
              tags:
              - key: channel
                value: web
      responses:
        '200':
          description: Success
          headers:
            X-Request-Id:
              $ref: '#/components/headers/X-Request-Id'
            Idempotent-Replayed:
              $ref: '#/components/headers/Idempotent-Replayed'
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/OneBillingInvoice'
              example:
                data:
                  id: inv_8a3c33cd79a2900f623b
                  created: '2026-12-21T07:52:44.042Z'
                  modified: '2026-12-21T07:52:44.042Z'
                  status: active
                  tags:
                  - key: channel
                    value: web
                  version: 1
                  workspace_id: acme-billing
                  line_items:
                  - id: item_6ba5239b363153e664d0
                    type: payin
                    user_id: buyer-42
                    product_id: prod_d9d2de12773ea369d10d
                    description: Desk lamp
                    currency_code: USD
                    amount: '10000'
                    price:
                      amount: '10000'
                      unit_price: '5000'
                      quantity: 2
                    tags: []
        '302':
          $ref: '#/components/responses/Elsewhere'
        '400':
          $ref: '#/components/responses/Invalid'
        '401':
          $ref: '#/components/responses/Unauthenticated'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '409':
          $ref: '#/components/responses/Refused'
        '413':
          $ref: '#/components/responses/TooLarge'
        '500':
          $ref: '#/components/responses/Failure'
        '503':
          $ref: '#/components/responses/Unavailable'
    get:
      operationId: list_billing_invoices
      tags:
      - Invoices
      summary: List invoices, oldest first
      description: 'Roles: `auditor`, `service`, `operator`.'
      security:
      - bearer:
        - auditor
      - clientCertificate:
        - auditor
      parameters:
      - name: limit
        in: query
        required: false
        schema:
          type: integer
          maximum: 1000
          minimum: 1
      - name: after
        in: query
        required: false
        schema:
          type: string
          minLength: 1
          maxLength: 200
      responses:
        '200':
          description: Success
          headers:
            X-Request-Id:
              $ref: '#/components/headers/X-Request-Id'
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/BillingInvoices'
              example:
                data:
                - id: inv_8a3c33cd79a2900f623b
                  created: '2026-12-21T07:52:44.042Z'
                  modified: '2026-12-21T07:52:44.130Z'
                  status: active
                  tags:
                  - key: channel
                    value: web
                  version: 2
                  workspace_id: acme-billing
                  line_items:
                  - id: item_6ba5239b363153e664d0
                    type: payin
                    user_id: buyer-42
                    product_id: prod_d9d2de12773ea369d10d
                    description: Desk lamp
                    currency_code: USD
                    amount: '10000'
                    price:
                      amount: '10000'
                      unit_price: '5000'
                      quantity: 2
                    tags: []
                  - id: item_df5e24bc0ab608386ec1
                    type: payout
                    user_id: seller-7
                    product_id: prod_d9d2de12773ea369d10d
                    description: Seller's share
                    currency_code: USD
                    amount: '9000'
                    price:
                      amount: '9000'
                      unit_price: '4500'
                      quantity: 2
                    tags: []
        '302':
          $ref: '#/components/responses/Elsewhere'
        '400':
          $ref: '#/components/responses/Invalid'
        '401':
          $ref: '#/components/responses/Unauthenticated'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '500':
          $ref: '#/components/responses/Failure'
        '503':
          $ref: '#/components/responses/Unavailable'
  /invoices/{invoice_id}:
    get:
      operationId: get_billing_invoice
      tags:
      - Invoices
      summary: Read an invoice with its balances, overall and for each user, and its payments
      description: 'Roles: `auditor`, `service`, `operator`.'
      security:
      - bearer:
        - auditor
      - clientCertificate:
        - auditor
      parameters:
      - name: invoice_id
        in: path
        required: true
        schema:
          type: string
          minLength: 1
        example: inv_8a3c33cd79a2900f623b
      responses:
        '200':
          description: Success
          headers:
            X-Request-Id:
              $ref: '#/components/headers/X-Request-Id'
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/OneInvoiceDetail'
              example:
                data:
                  id: inv_8a3c33cd79a2900f623b
                  created: '2026-12-21T07:52:44.042Z'
                  modified: '2026-12-21T07:52:44.130Z'
                  status: active
                  tags:
                  - key: channel
                    value: web
                  version: 2
                  workspace_id: acme-billing
                  line_items:
                  - id: item_6ba5239b363153e664d0
                    type: payin
                    user_id: buyer-42
                    product_id: prod_d9d2de12773ea369d10d
                    description: Desk lamp
                    currency_code: USD
                    amount: '10000'
                    price:
                      amount: '10000'
                      unit_price: '5000'
                      quantity: 2
                    tags: []
                  - id: item_df5e24bc0ab608386ec1
                    type: payout
                    user_id: seller-7
                    product_id: prod_d9d2de12773ea369d10d
                    description: Seller's share
                    currency_code: USD
                    amount: '9000'
                    price:
                      amount: '9000'
                      unit_price: '4500'
                      quantity: 2
                    tags: []
                  balances:
                  - currency: USD
                    payins:
                      expected: '10000'
                      actual: '10000'
                      remaining: '0'
                    payouts:
                      expected: '9000'
                      actual: '9000'
                      remaining: '0'
                    net:
                      expected: '1000'
                      actual: '1000'
                      remaining: '0'
                  users:
                  - id: buyer-42
                    external_id: buyer-42
                    balances:
                    - currency: USD
                      payins:
                        expected: '10000'
                        actual: '10000'
                        remaining: '0'
                      payouts:
                        expected: '0'
                        actual: '0'
                        remaining: '0'
                      net:
                        expected: '10000'
                        actual: '10000'
                        remaining: '0'
                  - id: seller-7
                    external_id: seller-7
                    balances:
                    - currency: USD
                      payins:
                        expected: '0'
                        actual: '0'
                        remaining: '0'
                      payouts:
                        expected: '9000'
                        actual: '9000'
                        remaining: '0'
                      net:
                        expected: '-9000'
                        actual: '-9000'
                        remaining: '0'
                  payments:
                  - type: payin
                    amount: '10000'
                    currency: USD
                    posted: '2025-11-17T12:00:00.000Z'
                    user:
                      id: user_40950391f10fe8708e79
                      external_id: buyer-42
                    transaction:
                      id: txn_b757953c04d5540436df
                      external_id: wire-1
                      tags: []
                  - type: payout
                    amount: '9000'
                    currency: USD
                    posted: '2025-11-17T12:00:00.000Z'
                    user:
                      id: user_fe11f385314a4dde7764
                      external_id: seller-7
                    transaction:
                      id: txn_583d1ae54656e3bb8eea
                      external_id: wire-2
                      tags: []
        '302':
          $ref: '#/components/responses/Elsewhere'
        '401':
          $ref: '#/components/responses/Unauthenticated'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '500':
          $ref: '#/components/responses/Failure'
        '503':
          $ref: '#/components/responses/Unavailable'
    patch:
      operationId: update_billing_invoice
      tags:
      - Invoices
      summary: Edit an invoice's line items and tags
      description: 'Its payment flow follows.


        Roles: `service`, `operator`.'
      security:
      - bearer:
        - service
      - clientCertificate:
        - service
      parameters:
      - name: invoice_id
        in: path
        required: true
        schema:
          type: string
          minLength: 1
        example: inv_8a3c33cd79a2900f623b
      - $ref: '#/components/parameters/IdempotencyKey'
      requestBody:
        description: At most 1,048,576 bytes.
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/InvoiceChanges'
            example:
              current_invoice_version: 1
              line_items:
                create:
                - type: payout
                  user:
                    external_id: seller-7
                  product_id: prod_d9d2de12773ea369d10d
                  description: Seller's share
                  price:
                    unit_price: '4500'
                    quantity: 2
      responses:
        '200':
          description: Success
          headers:
            X-Request-Id:
              $ref: '#/components/headers/X-Request-Id'
            Idempotent-Replayed:
              $ref: '#/components/headers/Idempotent-Replayed'
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/OneBillingInvoice'
              example:
                data:
                  id: inv_8a3c33cd79a2900f623b
                  created: '2026-12-21T07:52:44.042Z'
                  modified: '2026-12-21T07:52:44.130Z'
                  status: active
                  tags:
                  - key: channel
                    value: web
                  version: 2
                  workspace_id: acme-billing
                  line_items:
                  - id: item_6ba5239b363153e664d0
                    type: payin
                    user_id: buyer-42
                    product_id: prod_d9d2de12773ea369d10d
                    description: Desk lamp
                    currency_code: USD
                    amount: '10000'
                    price:
                      amount: '10000'
                      unit_price: '5000'
                      quantity: 2
                    tags: []
                  - id: item_df5e24bc0ab608386ec1
                    type: payout
                    user_id: seller-7
                    product_id: prod_d9d2de12773ea369d10d
                    description: Seller's share
                    currency_code: USD
                    amount: '9000'
                    price:
                      amount: '9000'
                      unit_price: '4500'
                      quantity: 2
                    tags: []
        '302':
          $ref: '#/components/responses/Elsewhere'
        '400':
          $ref: '#/components/responses/Invalid'
        '401':
          $ref: '#/components/responses/Unauthenticated'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '409':
          $ref: '#/components/responses/Refused'
        '413':
          $ref: '#/components/responses/TooLarge'
        '500':
          $ref: '#/components/responses/Failure'
        '503':
          $ref: '#/components/responses/Unavailable'
  /invoices/{invoice_id}/history:
    get:
      operationId: list_invoice_history
      tags:
      - Invoices
      summary: List an invoice's versions, from the first to the current one
      description: 'Roles: `auditor`, `service`, `operator`.'
      security:
      - bearer:
        - auditor
      - clientCertificate:
        - auditor
      parameters:
      - name: invoice_id
        in: path
        required: true
        schema:
          type: string
          minLength: 1
        example: inv_8a3c33cd79a2900f623b
      - name: limit
        in: query
        required: false
        schema:
          type: integer
          maximum: 1000
          minimum: 1
      - name: after
        in: query
        required: false
        schema:
          type: integer
          minimum: 0
          default: 0
      responses:
        '200':
          description: Success
          headers:
            X-Request-Id:
              $ref: '#/components/headers/X-Request-Id'
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/BillingInvoices'
              example:
                data:
                - id: inv_8a3c33cd79a2900f623b
                  created: '2026-12-21T07:52:44.042Z'
                  modified: '2026-12-21T07:52:44.042Z'
                  status: active
                  tags:
                  - key: channel
                    value: web
                  version: 1
                  workspace_id: acme-billing
                  line_items:
                  - id: item_6ba5239b363153e664d0
                    type: payin
                    user_id: buyer-42
                    product_id: prod_d9d2de12773ea369d10d
                    description: Desk lamp
                    currency_code: USD
                    amount: '10000'
                    price:
                      amount: '10000'
                      unit_price: '5000'
                      quantity: 2
                    tags: []
                - id: inv_8a3c33cd79a2900f623b
                  created: '2026-12-21T07:52:44.042Z'
                  modified: '2026-12-21T07:52:44.130Z'
                  status: active
                  tags:
                  - key: channel
                    value: web
                  version: 2
                  workspace_id: acme-billing
                  line_items:
                  - id: item_6ba5239b363153e664d0
                    type: payin
                    user_id: buyer-42
                    product_id: prod_d9d2de12773ea369d10d
                    description: Desk lamp
                    currency_code: USD
                    amount: '10000'
                    price:
                      amount: '10000'
                      unit_price: '5000'
                      quantity: 2
                    tags: []
                  - id: item_df5e24bc0ab608386ec1
                    type: payout
                    user_id: seller-7
                    product_id: prod_d9d2de12773ea369d10d
                    description: Seller's share
                    currency_code: USD
                    amount: '9000'
                    price:
                      amount: '9000'
                      unit_price: '4500'
                      quantity: 2
                    tags: []
        '302':
          $ref: '#/components/responses/Elsewhere'
        '400':
          $ref: '#/components/responses/Invalid'
        '401':
          $ref: '#/components/responses/Unauthenticated'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '500':
          $ref: '#/components/responses/Failure'
        '503':
          $ref: '#/components/responses/Unavailable'
  /invoices/batch-get:
    post:
      operationId: get_invoice_batch
      tags:
      - Invoices
      summary: Read several invoices with their balances, in the order asked
      description: 'Roles: `auditor`, `service`, `operator`.'
      security:
      - bearer:
        - auditor
      - clientCertificate:
        - auditor
      parameters:
      - $ref: '#/components/parameters/IdempotencyKey'
      requestBody:
        description: At most 1,048,576 bytes.
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/InvoiceIds'
            example:
              ids:
              - inv_8a3c33cd79a2900f623b
      responses:
        '200':
          description: Success
          headers:
            X-Request-Id:
              $ref: '#/components/headers/X-Request-Id'
            Idempotent-Replayed:
              $ref: '#/components/headers/Idempotent-Replayed'
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/InvoiceBatch'
              example:
                data:
                  invoices:
                  - id: inv_8a3c33cd79a2900f623b
                    created: '2026-12-21T07:52:44.042Z'
                    modified: '2026-12-21T07:52:44.130Z'
                    status: active
                    tags:
                    - key: channel
                      value: web
                    version: 2
                    workspace_id: acme-billing
                    line_items:
                    - id: item_6ba5239b363153e664d0
                      type: payin
                      user_id: buyer-42
                      product_id: prod_d9d2de12773ea369d10d
                      description: Desk lamp
                      currency_code: USD
                      amount: '10000'
                      price:
                        amount: '10000'
                        unit_price: '5000'
                        quantity: 2
                      tags: []
                    - id: item_df5e24bc0ab608386ec1
                      type: payout
                      user_id: seller-7
                      product_id: prod_d9d2de12773ea369d10d
                      description: Seller's share
                      currency_code: USD
                      amount: '9000'
                      price:
                        amount: '9000'
                        unit_price: '4500'
                        quantity: 2
                      tags: []
                    balances:
                    - currency: USD
                      payins:
                        expected: '10000'
                        actual: '10000'
                        remaining: '0'
                      payouts:
                        expected: '9000'
                        actual: '9000'
                        remaining: '0'
                      net:
                        expected: '1000'
                        actual: '1000'
                        remaining: '0'
                    users:
                    - id: buyer-42
                      external_id: buyer-42
                      balances:
                      - currency: USD
                        payins:
                          expected: '10000'
                          actual: '10000'
                          remaining: '0'
                        payouts:
                          expected: '0'
                          actual: '0'
                          remaining: '0'
                        net:
                          expected: '10000'
                          actual: '10000'
                          remaining: '0'
                    - id: seller-7
                      external_id: seller-7
                      balances:
                      - currency: USD
                        payins:
                          expected: '0'
                          actual: '0'
                          remaining: '0'
                        payouts:
                          expected: '9000'
                          actual: '9000'
                          remaining: '0'
                        net:
                          expected: '-9000'
                          actual: '-9000'
                          remaining: '0'
                    payments:
                    - type: payin
                      amount: '10000'
                      currency: USD
                      posted: '2025-11-17T12:00:00.000Z'
                      user:
                        id: user_40950391f10fe8708e79
                        external_id: buyer-42
                      transaction:
                        id: txn_b757953c04d5540436df
                        external_id: wire-1
                        tags: []
                    - type: payout
                      amount: '9000'
                      currency: USD
                      posted: '2025-11-17T12:00:00.000Z'
                      user:
                        id: user_fe11f385314a4dde7764
                        external_id: seller-7
                      transaction:
                        id: txn_583d1ae54656e3bb8eea
                        external_id: wire-2
                        tags: []
                  not_found: []
        '302':
          $ref: '#/components/responses/Elsewhere'
        '400':
          $ref: '#/components/responses/Invalid'
        '401':
          $ref: '#/components/responses/Unauthenticated'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '409':
          $ref: '#/components/responses/Refused'
        '413':
          $ref: '#/components/responses/TooLarge'
        '500':
          $ref: '#/components/responses/Failure'
        '503':
          $ref: '#/components/responses/Unavailable'
  /invoices/search:
    post:
      operationId: search_invoices
      tags:
      - Invoices
      summary: Find invoices, oldest first
      description: 'A filter on status or on users'' balances is not paged.


        Roles: `auditor`, `service`, `operator`.'
      security:
      - bearer:
        - auditor
      - clientCertificate:
        - auditor
      parameters:
      - $ref: '#/components/parameters/IdempotencyKey'
      requestBody:
        description: At most 1,048,576 bytes.
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/InvoiceSearch'
            example:
              filter:
                tags:
                  all:
                  - key: channel
                    value: web
              page_info:
                limit: 20
      responses:
        '200':
          description: Success
          headers:
            X-Request-Id:
              $ref: '#/components/headers/X-Request-Id'
            Idempotent-Replayed:
              $ref: '#/components/headers/Idempotent-Replayed'
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/InvoicePage'
              example:
                data:
                  invoices:
                  - id: inv_8a3c33cd79a2900f623b
                    created: '2026-12-21T07:52:44.042Z'
                    modified: '2026-12-21T07:52:44.130Z'
                    status: active
                    tags:
                    - key: channel
                      value: web
                    version: 2
                    workspace_id: acme-billing
                    line_items:
                    - id: item_6ba5239b363153e664d0
                      type: payin
                      user_id: buyer-42
                      product_id: prod_d9d2de12773ea369d10d
                      description: Desk lamp
                      currency_code: USD
                      amount: '10000'
                      price:
                        amount: '10000'
                        unit_price: '5000'
                        quantity: 2
                      tags: []
                    - id: item_df5e24bc0ab608386ec1
                      type: payout
                      user_id: seller-7
                      product_id: prod_d9d2de12773ea369d10d
                      description: Seller's share
                      currency_code: USD
                      amount: '9000'
                      price:
                        amount: '9000'
                        unit_price: '4500'
                        quantity: 2
                      tags: []
                    balances:
                    - currency: USD
                      payins:
                        expected: '10000'
                        actual: '10000'
                        remaining: '0'
                      payouts:
                        expected: '9000'
                        actual: '9000'
                        remaining: '0'
                      net:
                        expected: '1000'
                        actual: '1000'
                        remaining: '0'
                    users:
                    - id: buyer-42
                      external_id: buyer-42
                      balances:
                      - currency: USD
                        payins:
                          expected: '10000'
                          actual: '10000'
                          remaining: '0'
                        payouts:
                          expected: '0'
                          actual: '0'
                          remaining: '0'
                        net:
                          expected: '10000'
                          actual: '10000'
                          remaining: '0'
                    - id: seller-7
                      external_id: seller-7
                      balances:
                      - currency: USD
                        payins:
                          expected: '0'
                          actual: '0'
                          remaining: '0'
                        payouts:
                          expected: '9000'
                          actual: '9000'
                          remaining: '0'
                        net:
                          expected: '-9000'
                          actual: '-9000'
                          remaining: '0'
                    payments:
                    - type: payin
                      amount: '10000'
                      currency: USD
                      posted: '2025-11-17T12:00:00.000Z'
                      user:
                        id: user_40950391f10fe8708e79
                        external_id: buyer-42
                      transaction:
                        id: txn_b757953c04d5540436df
                        external_id: wire-1
                        tags: []
                    - type: payout
                      amount: '9000'
                      currency: USD
                      posted: '2025-11-17T12:00:00.000Z'
                      user:
                        id: user_fe11f385314a4dde7764
                        external_id: seller-7
                      transaction:
                        id: txn_583d1ae54656e3bb8eea
                        external_id: wire-2
                        tags: []
                  page_info:
                    next_cursor: null
        '302':
          $ref: '#/components/responses/Elsewhere'
        '400':
          $ref: '#/components/responses/Invalid'
        '401':
          $ref: '#/components/responses/Unauthenticated'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '409':
          $ref: '#/components/responses/Refused'
        '413':
          $ref: '#/components/responses/TooLarge'
        '500':
          $ref: '#/components/responses/Failure'
        '503':
          $ref: '#/components/responses/Unavailable'
  /invoices/{invoice_id}/pdf:
    get:
      operationId: get_billing_invoice_pdf
      tags:
      - Invoices
      summary: Download an invoice as it stands now, with its payins and its payouts
      description: 'Roles: `auditor`, `service`, `operator`.'
      security:
      - bearer:
        - auditor
      - clientCertificate:
        - auditor
      parameters:
      - name: invoice_id
        in: path
        required: true
        schema:
          type: string
          minLength: 1
        example: inv_8a3c33cd79a2900f623b
      responses:
        '200':
          description: Success
          headers:
            X-Request-Id:
              $ref: '#/components/headers/X-Request-Id'
            X-Undrawable-Characters:
              $ref: '#/components/headers/X-Undrawable-Characters'
          content:
            application/pdf:
              schema:
                type: string
                format: binary
        '302':
          $ref: '#/components/responses/Elsewhere'
        '401':
          $ref: '#/components/responses/Unauthenticated'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '409':
          $ref: '#/components/responses/Refused'
        '500':
          $ref: '#/components/responses/Failure'
        '503':
          $ref: '#/components/responses/Unavailable'
  /transactions:
    post:
      operationId: create_transaction
      tags:
      - Transactions
      summary: Record money that came in (positive) or went out (negative), and what it was for
      description: 'Roles: `service`, `operator`.'
      security:
      - bearer:
        - service
      - clientCertificate:
        - service
      parameters:
      - $ref: '#/components/parameters/IdempotencyKey'
      requestBody:
        description: At most 1,048,576 bytes.
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/NewTransaction'
            example:
              account:
                id: acct_6e7b0a80593e619543bb
              currency: USD
              posted: '2025-11-17T12:00:00Z'
              external_id: wire-1
              amount: '10000'
              allocations:
              - type: invoice_payin
                invoice_id: inv_8a3c33cd79a2900f623b
                amount: '10000'
                user:
                  external_id: buyer-42
      responses:
        '200':
          description: Success
          headers:
            X-Request-Id:
              $ref: '#/components/headers/X-Request-Id'
            Idempotent-Replayed:
              $ref: '#/components/headers/Idempotent-Replayed'
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/OneTransaction'
              example:
                data:
                  id: txn_b757953c04d5540436df
                  external_id: wire-1
                  account:
                    id: acct_6e7b0a80593e619543bb
                    external_id: operating
                  amount: '10000'
                  unallocated_amount: '0'
                  currency: USD
                  allocations:
                  - type: invoice_payin
                    invoice_id: inv_8a3c33cd79a2900f623b
                    amount: '10000'
                    user:
                      id: user_40950391f10fe8708e79
                      external_id: buyer-42
                  tags: []
                  posted: '2025-11-17T12:00:00.000Z'
                  created: '2026-12-21T07:52:44.249Z'
                  modified: '2026-12-21T07:52:44.249Z'
                  version: 1
        '302':
          $ref: '#/components/responses/Elsewhere'
        '400':
          $ref: '#/components/responses/Invalid'
        '401':
          $ref: '#/components/responses/Unauthenticated'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '409':
          $ref: '#/components/responses/Refused'
        '413':
          $ref: '#/components/responses/TooLarge'
        '500':
          $ref: '#/components/responses/Failure'
        '503':
          $ref: '#/components/responses/Unavailable'
    get:
      operationId: list_transactions
      tags:
      - Transactions
      summary: List transactions in the order recorded
      description: 'Roles: `auditor`, `service`, `operator`.'
      security:
      - bearer:
        - auditor
      - clientCertificate:
        - auditor
      parameters:
      - name: limit
        in: query
        required: false
        schema:
          type: integer
          maximum: 1000
          minimum: 1
      - name: after
        in: query
        required: false
        schema:
          type: string
          minLength: 1
          maxLength: 200
      - name: account
        in: query
        required: false
        schema:
          type: string
          minLength: 1
          maxLength: 200
      - name: reconciliation_status
        in: query
        required: false
        schema:
          enum:
          - reconciled
          - unreconciled
          type: string
        example: unreconciled
      responses:
        '200':
          description: Success
          headers:
            X-Request-Id:
              $ref: '#/components/headers/X-Request-Id'
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Transactions'
              example:
                data:
                - id: txn_583d1ae54656e3bb8eea
                  external_id: wire-2
                  account:
                    id: acct_6e7b0a80593e619543bb
                    external_id: operating
                  amount: '-9000'
                  unallocated_amount: '-9000'
                  currency: USD
                  allocations: []
                  tags: []
                  posted: '2025-11-17T12:00:00.000Z'
                  created: '2026-12-21T07:52:44.291Z'
                  modified: '2026-12-21T07:52:44.291Z'
                  version: 1
        '302':
          $ref: '#/components/responses/Elsewhere'
        '400':
          $ref: '#/components/responses/Invalid'
        '401':
          $ref: '#/components/responses/Unauthenticated'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '500':
          $ref: '#/components/responses/Failure'
        '503':
          $ref: '#/components/responses/Unavailable'
  /transactions/{transaction_ref}:
    get:
      operationId: get_transaction
      tags:
      - Transactions
      summary: Read a transaction by its id or its external id
      description: 'Roles: `auditor`, `service`, `operator`.'
      security:
      - bearer:
        - auditor
      - clientCertificate:
        - auditor
      parameters:
      - name: transaction_ref
        in: path
        required: true
        schema:
          type: string
          minLength: 1
        example: wire-2
      responses:
        '200':
          description: Success
          headers:
            X-Request-Id:
              $ref: '#/components/headers/X-Request-Id'
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/OneTransaction'
              example:
                data:
                  id: txn_583d1ae54656e3bb8eea
                  external_id: wire-2
                  account:
                    id: acct_6e7b0a80593e619543bb
                    external_id: operating
                  amount: '-9000'
                  unallocated_amount: '0'
                  currency: USD
                  allocations:
                  - type: invoice_payout
                    invoice_id: inv_8a3c33cd79a2900f623b
                    amount: '9000'
                    user:
                      id: user_fe11f385314a4dde7764
                      external_id: seller-7
                  tags: []
                  posted: '2025-11-17T12:00:00.000Z'
                  created: '2026-12-21T07:52:44.291Z'
                  modified: '2026-12-21T07:52:44.332Z'
                  version: 2
        '302':
          $ref: '#/components/responses/Elsewhere'
        '401':
          $ref: '#/components/responses/Unauthenticated'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '500':
          $ref: '#/components/responses/Failure'
        '503':
          $ref: '#/components/responses/Unavailable'
    patch:
      operationId: update_transaction
      tags:
      - Transactions
      summary: Add allocations, change their amounts, or edit tags
      description: 'Roles: `service`, `operator`.'
      security:
      - bearer:
        - service
      - clientCertificate:
        - service
      parameters:
      - name: transaction_ref
        in: path
        required: true
        schema:
          type: string
          minLength: 1
        example: wire-2
      - $ref: '#/components/parameters/IdempotencyKey'
      requestBody:
        description: At most 1,048,576 bytes.
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/TransactionChanges'
            example:
              current_transaction_version: 1
              allocations:
                create:
                - type: invoice_payout
                  invoice_id: inv_8a3c33cd79a2900f623b
                  amount: '9000'
                  user:
                    external_id: seller-7
      responses:
        '200':
          description: Success
          headers:
            X-Request-Id:
              $ref: '#/components/headers/X-Request-Id'
            Idempotent-Replayed:
              $ref: '#/components/headers/Idempotent-Replayed'
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/OneTransaction'
              example:
                data:
                  id: txn_583d1ae54656e3bb8eea
                  external_id: wire-2
                  account:
                    id: acct_6e7b0a80593e619543bb
                    external_id: operating
                  amount: '-9000'
                  unallocated_amount: '0'
                  currency: USD
                  allocations:
                  - type: invoice_payout
                    invoice_id: inv_8a3c33cd79a2900f623b
                    amount: '9000'
                    user:
                      id: user_fe11f385314a4dde7764
                      external_id: seller-7
                  tags: []
                  posted: '2025-11-17T12:00:00.000Z'
                  created: '2026-12-21T07:52:44.291Z'
                  modified: '2026-12-21T07:52:44.332Z'
                  version: 2
        '302':
          $ref: '#/components/responses/Elsewhere'
        '400':
          $ref: '#/components/responses/Invalid'
        '401':
          $ref: '#/components/responses/Unauthenticated'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '409':
          $ref: '#/components/responses/Refused'
        '413':
          $ref: '#/components/responses/TooLarge'
        '500':
          $ref: '#/components/responses/Failure'
        '503':
          $ref: '#/components/responses/Unavailable'
  /transactions/{transaction_ref}/history:
    get:
      operationId: list_transaction_history
      tags:
      - Transactions
      summary: List a transaction's versions, from the first to the current one
      description: 'Roles: `auditor`, `service`, `operator`.'
      security:
      - bearer:
        - auditor
      - clientCertificate:
        - auditor
      parameters:
      - name: transaction_ref
        in: path
        required: true
        schema:
          type: string
          minLength: 1
        example: wire-2
      - name: limit
        in: query
        required: false
        schema:
          type: integer
          maximum: 1000
          minimum: 1
      - name: after
        in: query
        required: false
        schema:
          type: integer
          minimum: 0
          default: 0
      responses:
        '200':
          description: Success
          headers:
            X-Request-Id:
              $ref: '#/components/headers/X-Request-Id'
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Transactions'
              example:
                data:
                - id: txn_583d1ae54656e3bb8eea
                  external_id: wire-2
                  account:
                    id: acct_6e7b0a80593e619543bb
                    external_id: operating
                  amount: '-9000'
                  unallocated_amount: '-9000'
                  currency: USD
                  allocations: []
                  tags: []
                  posted: '2025-11-17T12:00:00.000Z'
                  created: '2026-12-21T07:52:44.291Z'
                  modified: '2026-12-21T07:52:44.291Z'
                  version: 1
                - id: txn_583d1ae54656e3bb8eea
                  external_id: wire-2
                  account:
                    id: acct_6e7b0a80593e619543bb
                    external_id: operating
                  amount: '-9000'
                  unallocated_amount: '0'
                  currency: USD
                  allocations:
                  - type: invoice_payout
                    invoice_id: inv_8a3c33cd79a2900f623b
                    amount: '9000'
                    user:
                      id: user_fe11f385314a4dde7764
                      external_id: seller-7
                  tags: []
                  posted: '2025-11-17T12:00:00.000Z'
                  created: '2026-12-21T07:52:44.291Z'
                  modified: '2026-12-21T07:52:44.332Z'
                  version: 2
        '302':
          $ref: '#/components/responses/Elsewhere'
        '400':
          $ref: '#/components/responses/Invalid'
        '401':
          $ref: '#/components/responses/Unauthenticated'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '500':
          $ref: '#/components/responses/Failure'
        '503':
          $ref: '#/components/responses/Unavailable'
  /transactions/search:
    post:
      operationId: search_transactions
      tags:
      - Transactions
      summary: Find transactions
      description: '`data_v2` holds a page, and the deprecated `data` every match.


        Roles: `auditor`, `service`, `operator`.'
      security:
      - bearer:
        - auditor
      - clientCertificate:
        - auditor
      parameters:
      - $ref: '#/components/parameters/IdempotencyKey'
      requestBody:
        description: At most 1,048,576 bytes.
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/TransactionSearch'
            example:
              filter:
                account:
                  any:
                  - external_id: operating
      responses:
        '200':
          description: Success
          headers:
            X-Request-Id:
              $ref: '#/components/headers/X-Request-Id'
            Idempotent-Replayed:
              $ref: '#/components/headers/Idempotent-Replayed'
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/TransactionPage'
              example:
                data:
                - id: txn_b757953c04d5540436df
                  external_id: wire-1
                  account:
                    id: acct_6e7b0a80593e619543bb
                    external_id: operating
                  amount: '10000'
                  unallocated_amount: '0'
                  currency: USD
                  allocations:
                  - type: invoice_payin
                    invoice_id: inv_8a3c33cd79a2900f623b
                    amount: '10000'
                    user:
                      id: user_40950391f10fe8708e79
                      external_id: buyer-42
                  tags: []
                  posted: '2025-11-17T12:00:00.000Z'
                  created: '2026-12-21T07:52:44.249Z'
                  modified: '2026-12-21T07:52:44.249Z'
                  version: 1
                - id: txn_583d1ae54656e3bb8eea
                  external_id: wire-2
                  account:
                    id: acct_6e7b0a80593e619543bb
                    external_id: operating
                  amount: '-9000'
                  unallocated_amount: '0'
                  currency: USD
                  allocations:
                  - type: invoice_payout
                    invoice_id: inv_8a3c33cd79a2900f623b
                    amount: '9000'
                    user:
                      id: user_fe11f385314a4dde7764
                      external_id: seller-7
                  tags: []
                  posted: '2025-11-17T12:00:00.000Z'
                  created: '2026-12-21T07:52:44.291Z'
                  modified: '2026-12-21T07:52:44.332Z'
                  version: 2
                data_v2:
                  transactions:
                  - id: txn_b757953c04d5540436df
                    external_id: wire-1
                    account:
                      id: acct_6e7b0a80593e619543bb
                      external_id: operating
                    amount: '10000'
                    unallocated_amount: '0'
                    currency: USD
                    allocations:
                    - type: invoice_payin
                      invoice_id: inv_8a3c33cd79a2900f623b
                      amount: '10000'
                      user:
                        id: user_40950391f10fe8708e79
                        external_id: buyer-42
                    tags: []
                    posted: '2025-11-17T12:00:00.000Z'
                    created: '2026-12-21T07:52:44.249Z'
                    modified: '2026-12-21T07:52:44.249Z'
                    version: 1
                  - id: txn_583d1ae54656e3bb8eea
                    external_id: wire-2
                    account:
                      id: acct_6e7b0a80593e619543bb
                      external_id: operating
                    amount: '-9000'
                    unallocated_amount: '0'
                    currency: USD
                    allocations:
                    - type: invoice_payout
                      invoice_id: inv_8a3c33cd79a2900f623b
                      amount: '9000'
                      user:
                        id: user_fe11f385314a4dde7764
                        external_id: seller-7
                    tags: []
                    posted: '2025-11-17T12:00:00.000Z'
                    created: '2026-12-21T07:52:44.291Z'
                    modified: '2026-12-21T07:52:44.332Z'
                    version: 2
                  page_info:
                    next_cursor: null
        '302':
          $ref: '#/components/responses/Elsewhere'
        '400':
          $ref: '#/components/responses/Invalid'
        '401':
          $ref: '#/components/responses/Unauthenticated'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '409':
          $ref: '#/components/responses/Refused'
        '413':
          $ref: '#/components/responses/TooLarge'
        '500':
          $ref: '#/components/responses/Failure'
        '503':
          $ref: '#/components/responses/Unavailable'
  /transactions/allocations/search:
    post:
      operationId: search_allocations
      tags:
      - Transactions
      summary: List the allocations to some invoices, with the ids by which they are updated
      description: 'Roles: `auditor`, `service`, `operator`.'
      security:
      - bearer:
        - auditor
      - clientCertificate:
        - auditor
      parameters:
      - $ref: '#/components/parameters/IdempotencyKey'
      requestBody:
        description: At most 1,048,576 bytes.
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/AllocationSearch'
            example:
              filter:
                invoice_id:
                  any:
                  - inv_8a3c33cd79a2900f623b
      responses:
        '200':
          description: Success
          headers:
            X-Request-Id:
              $ref: '#/components/headers/X-Request-Id'
            Idempotent-Replayed:
              $ref: '#/components/headers/Idempotent-Replayed'
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/AllocationHits'
              example:
                data:
                - type: invoice_payin
                  invoice_id: inv_8a3c33cd79a2900f623b
                  amount: '10000'
                  user:
                    id: user_40950391f10fe8708e79
                    external_id: buyer-42
                  id: alloc_9ce82991da1d4be11d60
                  posted: '2025-11-17T12:00:00.000Z'
                  transaction:
                    id: txn_b757953c04d5540436df
                    external_id: wire-1
                - type: invoice_payout
                  invoice_id: inv_8a3c33cd79a2900f623b
                  amount: '9000'
                  user:
                    id: user_fe11f385314a4dde7764
                    external_id: seller-7
                  id: alloc_ae4cf938ef0c0aba5d20
                  posted: '2025-11-17T12:00:00.000Z'
                  transaction:
                    id: txn_583d1ae54656e3bb8eea
                    external_id: wire-2
        '302':
          $ref: '#/components/responses/Elsewhere'
        '400':
          $ref: '#/components/responses/Invalid'
        '401':
          $ref: '#/components/responses/Unauthenticated'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '409':
          $ref: '#/components/responses/Refused'
        '413':
          $ref: '#/components/responses/TooLarge'
        '500':
          $ref: '#/components/responses/Failure'
        '503':
          $ref: '#/components/responses/Unavailable'
  /payment-flows:
    post:
      operationId: create_payment_flow
      tags:
      - Payment flows
      summary: Plan the payments that settle an invoice
      description: 'Roles: `service`, `operator`.'
      security:
      - bearer:
        - service
      - clientCertificate:
        - service
      parameters:
      - $ref: '#/components/parameters/IdempotencyKey'
      requestBody:
        description: At most 1,048,576 bytes.
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/NewPaymentFlow'
            example:
              external_id: settle-1001
              invoice:
                id: inv_8a3c33cd79a2900f623b
              type: single_invoice_settlement
      responses:
        '200':
          description: Success
          headers:
            X-Request-Id:
              $ref: '#/components/headers/X-Request-Id'
            Idempotent-Replayed:
              $ref: '#/components/headers/Idempotent-Replayed'
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/OnePaymentFlow'
              example:
                data:
                  id: pf_bd05d9540bacdeac0bf5
                  created: '2026-12-21T07:52:44.182Z'
                  external_id: settle-1001
                  invoice:
                    id: inv_8a3c33cd79a2900f623b
                    external_id: order-1001
                  modified: '2026-12-21T07:52:44.182Z'
                  payment_plan:
                    batches:
                    - batch_id: payins
                      depends_on: []
                      label: Payins
                      payments:
                      - amount: '10000'
                        currency: USD
                        direction: payin
                        payment_id: pmt_bd05d9540bacdeac0bf5_1
                        status: pending
                        user:
                          id: user_40950391f10fe8708e79
                          external_id: buyer-42
                      status: pending
                    - batch_id: payouts
                      depends_on:
                      - payins
                      label: Payouts
                      payments:
                      - amount: '9000'
                        currency: USD
                        direction: payout
                        payment_id: pmt_bd05d9540bacdeac0bf5_2
                        status: pending
                        user:
                          id: user_fe11f385314a4dde7764
                          external_id: seller-7
                      status: pending
                    generated_at: '2026-12-21T07:52:44.182Z'
                    invoice_id: inv_8a3c33cd79a2900f623b
                    version: 1
                  status: pending
                  type: single_invoice_settlement
        '302':
          $ref: '#/components/responses/Elsewhere'
        '400':
          $ref: '#/components/responses/Invalid'
        '401':
          $ref: '#/components/responses/Unauthenticated'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '409':
          $ref: '#/components/responses/Refused'
        '413':
          $ref: '#/components/responses/TooLarge'
        '500':
          $ref: '#/components/responses/Failure'
        '503':
          $ref: '#/components/responses/Unavailable'
  /payment-flows/{flow_ref}:
    get:
      operationId: get_payment_flow
      tags:
      - Payment flows
      summary: Read a payment flow by its id or its external id
      description: 'Roles: `auditor`, `service`, `operator`.'
      security:
      - bearer:
        - auditor
      - clientCertificate:
        - auditor
      parameters:
      - name: flow_ref
        in: path
        required: true
        schema:
          type: string
          minLength: 1
        example: settle-1001
      responses:
        '200':
          description: Success
          headers:
            X-Request-Id:
              $ref: '#/components/headers/X-Request-Id'
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/OnePaymentFlow'
              example:
                data:
                  id: pf_bd05d9540bacdeac0bf5
                  created: '2026-12-21T07:52:44.182Z'
                  external_id: settle-1001
                  invoice:
                    id: inv_8a3c33cd79a2900f623b
                    external_id: order-1001
                  modified: '2026-12-21T07:52:44.332Z'
                  payment_plan:
                    batches:
                    - batch_id: payins
                      depends_on: []
                      label: Payins
                      payments:
                      - amount: '10000'
                        currency: USD
                        direction: payin
                        payment_id: pmt_bd05d9540bacdeac0bf5_1
                        status: settled
                        user:
                          id: user_40950391f10fe8708e79
                          external_id: buyer-42
                      status: settled
                    - batch_id: payouts
                      depends_on:
                      - payins
                      label: Payouts
                      payments:
                      - amount: '9000'
                        currency: USD
                        direction: payout
                        payment_id: pmt_bd05d9540bacdeac0bf5_2
                        status: settled
                        user:
                          id: user_fe11f385314a4dde7764
                          external_id: seller-7
                      status: settled
                    generated_at: '2026-12-21T07:52:44.182Z'
                    invoice_id: inv_8a3c33cd79a2900f623b
                    version: 1
                  status: settled
                  type: single_invoice_settlement
        '302':
          $ref: '#/components/responses/Elsewhere'
        '401':
          $ref: '#/components/responses/Unauthenticated'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '500':
          $ref: '#/components/responses/Failure'
        '503':
          $ref: '#/components/responses/Unavailable'
  /payment-flows/search:
    post:
      operationId: search_payment_flows
      tags:
      - Payment flows
      summary: List payment flows, oldest first, or find an invoice's
      description: 'Roles: `auditor`, `service`, `operator`.'
      security:
      - bearer:
        - auditor
      - clientCertificate:
        - auditor
      parameters:
      - $ref: '#/components/parameters/IdempotencyKey'
      requestBody:
        description: At most 1,048,576 bytes.
        required: false
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PaymentFlowSearch'
            example:
              invoice_id: inv_8a3c33cd79a2900f623b
      responses:
        '200':
          description: Success
          headers:
            X-Request-Id:
              $ref: '#/components/headers/X-Request-Id'
            Idempotent-Replayed:
              $ref: '#/components/headers/Idempotent-Replayed'
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaymentFlows'
              example:
                data:
                - id: pf_bd05d9540bacdeac0bf5
                  created: '2026-12-21T07:52:44.182Z'
                  external_id: settle-1001
                  invoice:
                    id: inv_8a3c33cd79a2900f623b
                    external_id: order-1001
                  modified: '2026-12-21T07:52:44.182Z'
                  payment_plan:
                    batches:
                    - batch_id: payins
                      depends_on: []
                      label: Payins
                      payments:
                      - amount: '10000'
                        currency: USD
                        direction: payin
                        payment_id: pmt_bd05d9540bacdeac0bf5_1
                        status: pending
                        user:
                          id: user_40950391f10fe8708e79
                          external_id: buyer-42
                      status: pending
                    - batch_id: payouts
                      depends_on:
                      - payins
                      label: Payouts
                      payments:
                      - amount: '9000'
                        currency: USD
                        direction: payout
                        payment_id: pmt_bd05d9540bacdeac0bf5_2
                        status: pending
                        user:
                          id: user_fe11f385314a4dde7764
                          external_id: seller-7
                      status: pending
                    generated_at: '2026-12-21T07:52:44.182Z'
                    invoice_id: inv_8a3c33cd79a2900f623b
                    version: 1
                  status: pending
                  type: single_invoice_settlement
        '302':
          $ref: '#/components/responses/Elsewhere'
        '400':
          $ref: '#/components/responses/Invalid'
        '401':
          $ref: '#/components/responses/Unauthenticated'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '409':
          $ref: '#/components/responses/Refused'
        '413':
          $ref: '#/components/responses/TooLarge'
        '500':
          $ref: '#/components/responses/Failure'
        '503':
          $ref: '#/components/responses/Unavailable'
  /payments/{payment_id}:
    get:
      operationId: get_payment
      tags:
      - Payment flows
      summary: Read one payment of a plan, with the transactions that cover it
      description: 'Roles: `auditor`, `service`, `operator`.'
      security:
      - bearer:
        - auditor
      - clientCertificate:
        - auditor
      parameters:
      - name: payment_id
        in: path
        required: true
        schema:
          type: string
          minLength: 1
        example: pmt_bd05d9540bacdeac0bf5_1
      responses:
        '200':
          description: Success
          headers:
            X-Request-Id:
              $ref: '#/components/headers/X-Request-Id'
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/OnePayment'
              example:
                data:
                  id: pmt_bd05d9540bacdeac0bf5_1
                  payment_flow_id: pf_bd05d9540bacdeac0bf5
                  payment_account_id: asset:billing:inv_8a3c33cd79a2900f623b:payins
                  direction: payin
                  amount: '10000'
                  currency: USD
                  status: settled
                  transaction_ids:
                  - txn_b757953c04d5540436df
                  created: '2026-12-21T07:52:44.182Z'
                  modified: '2026-12-21T07:52:44.249Z'
        '302':
          $ref: '#/components/responses/Elsewhere'
        '401':
          $ref: '#/components/responses/Unauthenticated'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '500':
          $ref: '#/components/responses/Failure'
        '503':
          $ref: '#/components/responses/Unavailable'
  /payments/search:
    post:
      operationId: search_payments
      tags:
      - Payment flows
      summary: List the payments of one flow, or of all
      description: 'Roles: `auditor`, `service`, `operator`.'
      security:
      - bearer:
        - auditor
      - clientCertificate:
        - auditor
      parameters:
      - $ref: '#/components/parameters/IdempotencyKey'
      requestBody:
        description: At most 1,048,576 bytes.
        required: false
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PaymentSearch'
            example:
              payment_flow_id: pf_bd05d9540bacdeac0bf5
      responses:
        '200':
          description: Success
          headers:
            X-Request-Id:
              $ref: '#/components/headers/X-Request-Id'
            Idempotent-Replayed:
              $ref: '#/components/headers/Idempotent-Replayed'
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Payments'
              example:
                data:
                - id: pmt_bd05d9540bacdeac0bf5_1
                  payment_flow_id: pf_bd05d9540bacdeac0bf5
                  payment_account_id: asset:billing:inv_8a3c33cd79a2900f623b:payins
                  direction: payin
                  amount: '10000'
                  currency: USD
                  status: settled
                  transaction_ids:
                  - txn_b757953c04d5540436df
                  created: '2026-12-21T07:52:44.182Z'
                  modified: '2026-12-21T07:52:44.249Z'
                - id: pmt_bd05d9540bacdeac0bf5_2
                  payment_flow_id: pf_bd05d9540bacdeac0bf5
                  payment_account_id: liability:billing:inv_8a3c33cd79a2900f623b:payouts
                  direction: payout
                  amount: '9000'
                  currency: USD
                  status: settled
                  transaction_ids:
                  - txn_583d1ae54656e3bb8eea
                  created: '2026-12-21T07:52:44.182Z'
                  modified: '2026-12-21T07:52:44.332Z'
        '302':
          $ref: '#/components/responses/Elsewhere'
        '400':
          $ref: '#/components/responses/Invalid'
        '401':
          $ref: '#/components/responses/Unauthenticated'
        '403':
          $ref: '#/components/responses/Forbidden'
        '404':
          $ref: '#/components/responses/NotFound'
        '409':
          $ref: '#/components/responses/Refused'
        '413':
          $ref: '#/components/responses/TooLarge'
        '500':
          $ref: '#/components/responses/Failure'
        '503':
          $ref: '#/components/responses/Unavailable'
components:
  securitySchemes:
    bearer:
      type: http
      scheme: bearer
      description: A key from `counterfoil keys create`, or a token from your OIDC provider.
    clientCertificate:
      type: mutualTLS
      description: A registered certificate, where the deployment asks for one.
  parameters:
    IdempotencyKey:
      name: Idempotency-Key
      in: header
      required: false
      description: Printable ASCII. The same key and request gives the first answer again; another request
        is 409 `IDEMPOTENCY_CONFLICT`. Keys never expire, and a refusal does not use one up.
      schema:
        type: string
        minLength: 1
        maxLength: 255
  headers:
    X-Request-Id:
      description: Finds this request in the server's log.
      schema:
        type: string
    Idempotent-Replayed:
      description: '`true` if this is the stored answer to an earlier request.'
      schema:
        type: string
    Location:
      description: Where the file is, for a short time.
      schema:
        type: string
    Retry-After:
      description: Seconds to wait.
      schema:
        type: string
    X-Undrawable-Characters:
      description: Characters that no font of the PDF has, if there are any.
      schema:
        type: string
  responses:
    Elsewhere:
      description: 'On AWS, a file or a very large answer is at a presigned address. Send no key there.
        With `Prefer: return=minimal` the status is 204, so that a browser can read the address.'
      headers:
        X-Request-Id:
          $ref: '#/components/headers/X-Request-Id'
        Location:
          $ref: '#/components/headers/Location'
    Invalid:
      description: Bad input. The message names the field and the cause.
      headers:
        X-Request-Id:
          $ref: '#/components/headers/X-Request-Id'
      content:
        application/json:
          schema:
            $ref: '#/components/schemas/BillingError'
          example:
            error:
              code: VALIDATION_ERROR
              message: code is 7; send a string
    Unauthenticated:
      description: No credential, or an unknown one.
      headers:
        X-Request-Id:
          $ref: '#/components/headers/X-Request-Id'
      content:
        application/json:
          schema:
            $ref: '#/components/schemas/BillingError'
          example:
            error:
              code: NOT_AUTHORIZED
              message: 'send your key in the header Authorization: Bearer <key>'
    Forbidden:
      description: The credential's role or tenant may not do this.
      headers:
        X-Request-Id:
          $ref: '#/components/headers/X-Request-Id'
      content:
        application/json:
          schema:
            $ref: '#/components/schemas/BillingError'
          example:
            error:
              code: NOT_AUTHORIZED
              message: the role auditor may not call this route; that takes the role service
    NotFound:
      description: No such id in this tenant.
      headers:
        X-Request-Id:
          $ref: '#/components/headers/X-Request-Id'
      content:
        application/json:
          schema:
            $ref: '#/components/schemas/BillingError'
          example:
            error:
              code: NOT_FOUND
              message: there is no product pickup
    Refused:
      description: The state of the books forbids it, or the idempotency key is used.
      headers:
        X-Request-Id:
          $ref: '#/components/headers/X-Request-Id'
      content:
        application/json:
          schema:
            $ref: '#/components/schemas/BillingError'
          example:
            error:
              code: IDEMPOTENCY_CONFLICT
              message: Idempotency-Key first-code was already used for a different request; repeat that
                request exactly, or use a new one
    TooLarge:
      description: The request is over a limit.
      headers:
        X-Request-Id:
          $ref: '#/components/headers/X-Request-Id'
      content:
        application/json:
          schema:
            $ref: '#/components/schemas/BillingError'
          example:
            error:
              code: PAYLOAD_TOO_LARGE
              message: the body is larger than this route's limit of 1,048,576 bytes
    Failure:
      description: A fault in the service. `SIGNING_FAILURE` wrote nothing.
      headers:
        X-Request-Id:
          $ref: '#/components/headers/X-Request-Id'
      content:
        application/json:
          schema:
            $ref: '#/components/schemas/BillingError'
          example:
            error:
              code: INTERNAL_ERROR
              message: something went wrong on our side; the log has it under db11f49f97b54318b7050a30201e7505
    Unavailable:
      description: 'Busy or down. A write may have landed: send it again with the same idempotency key.'
      headers:
        X-Request-Id:
          $ref: '#/components/headers/X-Request-Id'
        Retry-After:
          $ref: '#/components/headers/Retry-After'
      content:
        application/json:
          schema:
            $ref: '#/components/schemas/BillingError'
          example:
            error:
              code: UNAVAILABLE
              message: the store did not answer
  schemas:
    AccountFilter:
      type: object
      properties:
        any:
          type: array
          items:
            $ref: '#/components/schemas/AnyRef'
          maxItems: 100
      required:
      - any
      additionalProperties: false
    AllocationChange:
      type: object
      properties:
        id:
          type: string
          minLength: 1
          maxLength: 200
        amount:
          type: string
          pattern: ^([1-9][0-9]{0,23})$
          examples:
          - '1999'
      required:
      - id
      - amount
      additionalProperties: false
    AllocationChanges:
      type: object
      properties:
        create:
          type: array
          items:
            $ref: '#/components/schemas/NewAllocation'
          maxItems: 1000
        update:
          type: array
          items:
            $ref: '#/components/schemas/AllocationChange'
          maxItems: 1000
      additionalProperties: false
    AllocationCriteria:
      type: object
      properties:
        invoice_id:
          $ref: '#/components/schemas/InvoiceIdFilter'
      required:
      - invoice_id
      additionalProperties: false
    AllocationHitView:
      type: object
      properties:
        type:
          enum:
          - invoice_payin
          - invoice_payout
          type: string
        invoice_id:
          type: string
        amount:
          type: string
        user:
          $ref: '#/components/schemas/RefView'
        id:
          type: string
        posted:
          type: string
        transaction:
          $ref: '#/components/schemas/RefView'
      required:
      - type
      - invoice_id
      - amount
      - user
      - id
      - posted
      - transaction
    AllocationHits:
      type: object
      properties:
        data:
          type: array
          items:
            $ref: '#/components/schemas/AllocationHitView'
      required:
      - data
    AllocationSearch:
      type: object
      properties:
        filter:
          $ref: '#/components/schemas/AllocationCriteria'
      required:
      - filter
      additionalProperties: false
    AllocationView:
      type: object
      properties:
        type:
          enum:
          - invoice_payin
          - invoice_payout
          type: string
        invoice_id:
          type: string
        amount:
          type: string
        user:
          $ref: '#/components/schemas/RefView'
      required:
      - type
      - invoice_id
      - amount
      - user
    AnyRef:
      type: object
      properties:
        id:
          type:
          - string
          - 'null'
          minLength: 1
          maxLength: 200
        external_id:
          type:
          - string
          - 'null'
          minLength: 1
          maxLength: 200
      additionalProperties: false
    BillingError:
      type: object
      properties:
        error:
          $ref: '#/components/schemas/Problem'
      required:
      - error
    BillingInvoiceView:
      type: object
      properties:
        id:
          type: string
        created:
          type: string
        modified:
          type: string
        status:
          const: active
          type: string
        tags:
          type: array
          items:
            $ref: '#/components/schemas/TagView'
        version:
          type: integer
        workspace_id:
          type: string
        line_items:
          type: array
          items:
            $ref: '#/components/schemas/LineItemView'
      required:
      - id
      - created
      - modified
      - status
      - tags
      - version
      - workspace_id
      - line_items
    BillingInvoices:
      type: object
      properties:
        data:
          type: array
          items:
            $ref: '#/components/schemas/BillingInvoiceView'
      required:
      - data
    Bounds:
      type: object
      properties:
        eq:
          type:
          - string
          - 'null'
          pattern: ^(0|-?[1-9][0-9]{0,23})$
          examples:
          - '1999'
        ne:
          type:
          - string
          - 'null'
          pattern: ^(0|-?[1-9][0-9]{0,23})$
          examples:
          - '1999'
        gt:
          type:
          - string
          - 'null'
          pattern: ^(0|-?[1-9][0-9]{0,23})$
          examples:
          - '1999'
        gte:
          type:
          - string
          - 'null'
          pattern: ^(0|-?[1-9][0-9]{0,23})$
          examples:
          - '1999'
        lt:
          type:
          - string
          - 'null'
          pattern: ^(0|-?[1-9][0-9]{0,23})$
          examples:
          - '1999'
        lte:
          type:
          - string
          - 'null'
          pattern: ^(0|-?[1-9][0-9]{0,23})$
          examples:
          - '1999'
      additionalProperties: false
    CreatedRange:
      type: object
      properties:
        after:
          type:
          - string
          - 'null'
          format: date-time
        before:
          type:
          - string
          - 'null'
          format: date-time
      additionalProperties: false
    ExternalAccountView:
      type: object
      properties:
        id:
          type: string
        external_id:
          type: string
        name:
          type: string
      required:
      - id
      - external_id
      - name
    ExternalAccounts:
      type: object
      properties:
        data:
          type: array
          items:
            $ref: '#/components/schemas/ExternalAccountView'
      required:
      - data
    FiguresView:
      type: object
      properties:
        expected:
          type: string
          examples:
          - '1999'
        actual:
          type: string
          examples:
          - '1999'
        remaining:
          type: string
          examples:
          - '1999'
      required:
      - expected
      - actual
      - remaining
    FlowPaymentView:
      type: object
      properties:
        id:
          type: string
        payment_flow_id:
          type: string
        payment_account_id:
          type: string
        direction:
          enum:
          - payin
          - payout
          type: string
        amount:
          type: string
        currency:
          type: string
        status:
          enum:
          - pending
          - partially_settled
          - settled
          type: string
        transaction_ids:
          type: array
          items:
            type: string
        created:
          type: string
        modified:
          type: string
      required:
      - id
      - payment_flow_id
      - payment_account_id
      - direction
      - amount
      - currency
      - status
      - transaction_ids
      - created
      - modified
    InvoiceBalanceView:
      type: object
      properties:
        currency:
          type: string
        payins:
          $ref: '#/components/schemas/FiguresView'
        payouts:
          $ref: '#/components/schemas/FiguresView'
        net:
          $ref: '#/components/schemas/FiguresView'
      required:
      - currency
      - payins
      - payouts
      - net
    InvoiceBatch:
      type: object
      properties:
        data:
          $ref: '#/components/schemas/InvoiceBatchView'
      required:
      - data
    InvoiceBatchView:
      type: object
      properties:
        invoices:
          type: array
          items:
            $ref: '#/components/schemas/InvoiceDetailView'
        not_found:
          type: array
          items:
            type: string
      required:
      - invoices
      - not_found
    InvoiceChanges:
      type: object
      properties:
        current_invoice_version:
          type: integer
        line_items:
          anyOf:
          - $ref: '#/components/schemas/LineItemChanges'
          - type: 'null'
        tags:
          anyOf:
          - $ref: '#/components/schemas/TagChanges'
          - type: 'null'
      required:
      - current_invoice_version
      additionalProperties: false
    InvoiceCriteria:
      type: object
      properties:
        created:
          anyOf:
          - $ref: '#/components/schemas/CreatedRange'
          - type: 'null'
        tags:
          anyOf:
          - $ref: '#/components/schemas/TagFilter'
          - type: 'null'
        transaction_tags:
          anyOf:
          - $ref: '#/components/schemas/TagFilter'
          - type: 'null'
        users:
          anyOf:
          - $ref: '#/components/schemas/UserFilter'
          - type: 'null'
        status:
          anyOf:
          - const: open
            type: string
          - type: 'null'
        user_tag_and_balance:
          anyOf:
          - $ref: '#/components/schemas/UserBalanceFilter'
          - type: 'null'
      additionalProperties: false
    InvoiceDetailView:
      type: object
      properties:
        id:
          type: string
        created:
          type: string
        modified:
          type: string
        status:
          const: active
          type: string
        tags:
          type: array
          items:
            $ref: '#/components/schemas/TagView'
        version:
          type: integer
        workspace_id:
          type: string
        line_items:
          type: array
          items:
            $ref: '#/components/schemas/LineItemView'
        balances:
          type: array
          items:
            $ref: '#/components/schemas/InvoiceBalanceView'
        users:
          type: array
          items:
            $ref: '#/components/schemas/UserBalancesView'
        payments:
          type: array
          items:
            $ref: '#/components/schemas/InvoicePaymentView'
      required:
      - id
      - created
      - modified
      - status
      - tags
      - version
      - workspace_id
      - line_items
      - balances
      - users
      - payments
    InvoiceIdFilter:
      type: object
      properties:
        any:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 200
          maxItems: 200
      required:
      - any
      additionalProperties: false
    InvoiceIds:
      type: object
      properties:
        ids:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 200
          maxItems: 200
      required:
      - ids
      additionalProperties: false
    InvoicePage:
      type: object
      properties:
        data:
          $ref: '#/components/schemas/InvoicePageView'
      required:
      - data
    InvoicePageView:
      type: object
      properties:
        invoices:
          type: array
          items:
            $ref: '#/components/schemas/InvoiceDetailView'
        page_info:
          $ref: '#/components/schemas/PageInfoView'
      required:
      - invoices
      - page_info
    InvoicePaymentView:
      type: object
      properties:
        type:
          enum:
          - payin
          - payout
          type: string
        amount:
          type: string
        currency:
          type: string
        posted:
          type: string
        user:
          $ref: '#/components/schemas/RefView'
        transaction:
          $ref: '#/components/schemas/TaggedRefView'
      required:
      - type
      - amount
      - currency
      - posted
      - user
      - transaction
    InvoiceSearch:
      type: object
      properties:
        filter:
          $ref: '#/components/schemas/InvoiceCriteria'
        page_info:
          anyOf:
          - $ref: '#/components/schemas/PageInfo'
          - type: 'null'
      required:
      - filter
      additionalProperties: false
    LineItemChange:
      type: object
      properties:
        id:
          type: string
          minLength: 1
          maxLength: 200
        description:
          type:
          - string
          - 'null'
          maxLength: 2000
        price:
          anyOf:
          - $ref: '#/components/schemas/NewPrice'
          - type: 'null'
        tags:
          anyOf:
          - $ref: '#/components/schemas/TagChanges'
          - type: 'null'
      required:
      - id
      additionalProperties: false
    LineItemChanges:
      type: object
      properties:
        create:
          type: array
          items:
            $ref: '#/components/schemas/NewLineItem'
          maxItems: 1000
        update:
          type: array
          items:
            $ref: '#/components/schemas/LineItemChange'
          maxItems: 1000
        delete:
          type: array
          items:
            $ref: '#/components/schemas/LineItemId'
          maxItems: 1000
      additionalProperties: false
    LineItemId:
      type: object
      properties:
        id:
          type: string
          minLength: 1
          maxLength: 200
      required:
      - id
      additionalProperties: false
    LineItemView:
      type: object
      properties:
        id:
          type: string
        type:
          enum:
          - payin
          - payout
          type: string
        user_id:
          type: string
        product_id:
          type: string
        description:
          type: string
        currency_code:
          type: string
        amount:
          type: string
        price:
          $ref: '#/components/schemas/PriceView'
        tags:
          type: array
          items:
            $ref: '#/components/schemas/TagView'
      required:
      - id
      - type
      - user_id
      - product_id
      - description
      - currency_code
      - amount
      - price
      - tags
    NewAllocation:
      type: object
      properties:
        type:
          enum:
          - invoice_payin
          - invoice_payout
          type: string
        invoice_id:
          type: string
          minLength: 1
          maxLength: 200
        amount:
          type: string
          pattern: ^([1-9][0-9]{0,23})$
          examples:
          - '1999'
        user:
          $ref: '#/components/schemas/OneRef'
      required:
      - type
      - invoice_id
      - amount
      - user
      additionalProperties: false
    NewBillingInvoice:
      type: object
      properties:
        invoice_id:
          type: string
          minLength: 1
          maxLength: 200
        line_items:
          type: array
          items:
            $ref: '#/components/schemas/NewLineItem'
          maxItems: 1000
        tags:
          type:
          - array
          - 'null'
          items:
            $ref: '#/components/schemas/NewTag'
          maxItems: 50
      required:
      - invoice_id
      - line_items
      additionalProperties: false
    NewExternalAccount:
      type: object
      properties:
        external_id:
          type: string
          minLength: 1
          maxLength: 200
        name:
          type: string
          minLength: 1
          maxLength: 2000
      required:
      - external_id
      - name
      additionalProperties: false
    NewLineItem:
      type: object
      properties:
        type:
          enum:
          - payin
          - payout
          type: string
        user:
          $ref: '#/components/schemas/OneRef'
        product_id:
          type: string
          minLength: 1
          maxLength: 200
        description:
          type: string
          maxLength: 2000
        currency_code:
          anyOf:
          - type: string
            enum:
            - AAVE
            - ADA
            - AED
            - AFN
            - ALL
            - AMD
            - ANG
            - AOA
            - ARS
            - AUD
            - AWG
            - AZN
            - BAM
            - BBD
            - BCH
            - BDT
            - BGN
            - BHD
            - BIF
            - BMD
            - BND
            - BOB
            - BRL
            - BSD
            - BTC
            - BTN
            - BWP
            - BYR
            - BZD
            - CAD
            - CADC
            - CADT
            - CDF
            - CHF
            - CLP
            - CNY
            - COP
            - CRC
            - CUC
            - CUP
            - CUSTOM
            - CVE
            - CZK
            - DAI
            - DJF
            - DKK
            - DOP
            - DZD
            - EGP
            - ERN
            - ETB
            - ETH
            - EUR
            - EURC
            - FJD
            - FKP
            - GBP
            - GEL
            - GGP
            - GHS
            - GIP
            - GMD
            - GNF
            - GTQ
            - GYD
            - HKD
            - HNL
            - HRK
            - HTG
            - HUF
            - IDR
            - ILS
            - IMP
            - INR
            - IQD
            - IRR
            - ISK
            - JMD
            - JOD
            - JPY
            - KES
            - KGS
            - KHR
            - KMF
            - KPW
            - KRW
            - KWD
            - KYD
            - KZT
            - LAK
            - LBP
            - LINK
            - LKR
            - LOGICAL
            - LRD
            - LSL
            - LTC
            - LYD
            - MAD
            - MATIC
            - MDL
            - MGA
            - MKD
            - MMK
            - MNT
            - MOP
            - MUR
            - MVR
            - MWK
            - MXN
            - MYR
            - MZN
            - NAD
            - NGN
            - NIO
            - NOK
            - NPR
            - NZD
            - OMR
            - PAB
            - PEN
            - PGK
            - PHP
            - PKR
            - PLN
            - PTS
            - PYG
            - QAR
            - RON
            - RSD
            - RUB
            - RWF
            - SAR
            - SBD
            - SCR
            - SDG
            - SEK
            - SGD
            - SHP
            - SLL
            - SOL
            - SOS
            - SPL
            - SRD
            - STN
            - SVC
            - SYP
            - SZL
            - THB
            - TJS
            - TMT
            - TND
            - TOP
            - TRY
            - TTD
            - TVD
            - TWD
            - TZS
            - UAH
            - UGX
            - UNI
            - USD
            - USDC
            - USDG
            - USDT
            - UYU
            - UZS
            - VEF
            - VND
            - VUV
            - WST
            - XAF
            - XCD
            - XLM
            - XOF
            - XPF
            - YER
            - ZAR
            - ZMW
          - type: 'null'
        price:
          anyOf:
          - $ref: '#/components/schemas/NewPrice'
          - type: 'null'
        amount:
          type:
          - string
          - 'null'
          pattern: ^(0|[1-9][0-9]{0,23})$
          examples:
          - '1999'
          deprecated: true
        tags:
          type:
          - array
          - 'null'
          items:
            $ref: '#/components/schemas/NewTag'
          maxItems: 50
      required:
      - type
      - user
      - product_id
      - description
      additionalProperties: false
    NewPaymentFlow:
      type: object
      properties:
        external_id:
          type: string
          minLength: 1
          maxLength: 200
        invoice:
          $ref: '#/components/schemas/OneRef'
        type:
          const: single_invoice_settlement
          type: string
      required:
      - external_id
      - invoice
      - type
      additionalProperties: false
    NewPrice:
      type: object
      properties:
        amount:
          type:
          - string
          - 'null'
          pattern: ^(0|[1-9][0-9]{0,23})$
          examples:
          - '1999'
        unit_price:
          type:
          - string
          - 'null'
          pattern: ^(0|[1-9][0-9]{0,23})$
          examples:
          - '1999'
        quantity:
          type:
          - integer
          - 'null'
          maximum: 9007199254740991
          minimum: 1
      additionalProperties: false
    NewProduct:
      type: object
      properties:
        code:
          type: string
          minLength: 1
          maxLength: 200
        description:
          type:
          - string
          - 'null'
          maxLength: 2000
      required:
      - code
      additionalProperties: false
    NewTag:
      type: object
      properties:
        key:
          type: string
          minLength: 1
          maxLength: 50
        value:
          type: string
          maxLength: 200
      required:
      - key
      - value
      additionalProperties: false
    NewTransaction:
      type: object
      properties:
        external_id:
          type: string
          minLength: 1
          maxLength: 200
        account:
          $ref: '#/components/schemas/AnyRef'
        amount:
          type: string
          pattern: ^(0|-?[1-9][0-9]{0,23})$
          examples:
          - '1999'
        currency:
          type: string
          enum:
          - AAVE
          - ADA
          - AED
          - AFN
          - ALL
          - AMD
          - ANG
          - AOA
          - ARS
          - AUD
          - AWG
          - AZN
          - BAM
          - BBD
          - BCH
          - BDT
          - BGN
          - BHD
          - BIF
          - BMD
          - BND
          - BOB
          - BRL
          - BSD
          - BTC
          - BTN
          - BWP
          - BYR
          - BZD
          - CAD
          - CADC
          - CADT
          - CDF
          - CHF
          - CLP
          - CNY
          - COP
          - CRC
          - CUC
          - CUP
          - CUSTOM
          - CVE
          - CZK
          - DAI
          - DJF
          - DKK
          - DOP
          - DZD
          - EGP
          - ERN
          - ETB
          - ETH
          - EUR
          - EURC
          - FJD
          - FKP
          - GBP
          - GEL
          - GGP
          - GHS
          - GIP
          - GMD
          - GNF
          - GTQ
          - GYD
          - HKD
          - HNL
          - HRK
          - HTG
          - HUF
          - IDR
          - ILS
          - IMP
          - INR
          - IQD
          - IRR
          - ISK
          - JMD
          - JOD
          - JPY
          - KES
          - KGS
          - KHR
          - KMF
          - KPW
          - KRW
          - KWD
          - KYD
          - KZT
          - LAK
          - LBP
          - LINK
          - LKR
          - LOGICAL
          - LRD
          - LSL
          - LTC
          - LYD
          - MAD
          - MATIC
          - MDL
          - MGA
          - MKD
          - MMK
          - MNT
          - MOP
          - MUR
          - MVR
          - MWK
          - MXN
          - MYR
          - MZN
          - NAD
          - NGN
          - NIO
          - NOK
          - NPR
          - NZD
          - OMR
          - PAB
          - PEN
          - PGK
          - PHP
          - PKR
          - PLN
          - PTS
          - PYG
          - QAR
          - RON
          - RSD
          - RUB
          - RWF
          - SAR
          - SBD
          - SCR
          - SDG
          - SEK
          - SGD
          - SHP
          - SLL
          - SOL
          - SOS
          - SPL
          - SRD
          - STN
          - SVC
          - SYP
          - SZL
          - THB
          - TJS
          - TMT
          - TND
          - TOP
          - TRY
          - TTD
          - TVD
          - TWD
          - TZS
          - UAH
          - UGX
          - UNI
          - USD
          - USDC
          - USDG
          - USDT
          - UYU
          - UZS
          - VEF
          - VND
          - VUV
          - WST
          - XAF
          - XCD
          - XLM
          - XOF
          - XPF
          - YER
          - ZAR
          - ZMW
        posted:
          type: string
          format: date-time
        allocations:
          type: array
          items:
            $ref: '#/components/schemas/NewAllocation'
          maxItems: 1000
        tags:
          type:
          - array
          - 'null'
          items:
            $ref: '#/components/schemas/NewTag'
          maxItems: 50
      required:
      - external_id
      - account
      - amount
      - currency
      - posted
      - allocations
      additionalProperties: false
    NewUser:
      type: object
      properties:
        external_id:
          type: string
          minLength: 1
          maxLength: 200
        tags:
          type:
          - array
          - 'null'
          items:
            $ref: '#/components/schemas/NewTag'
          maxItems: 50
      required:
      - external_id
      additionalProperties: false
    OneBillingInvoice:
      type: object
      properties:
        data:
          $ref: '#/components/schemas/BillingInvoiceView'
      required:
      - data
    OneExternalAccount:
      type: object
      properties:
        data:
          $ref: '#/components/schemas/ExternalAccountView'
      required:
      - data
    OneInvoiceDetail:
      type: object
      properties:
        data:
          $ref: '#/components/schemas/InvoiceDetailView'
      required:
      - data
    OnePayment:
      type: object
      properties:
        data:
          $ref: '#/components/schemas/FlowPaymentView'
      required:
      - data
    OnePaymentFlow:
      type: object
      properties:
        data:
          $ref: '#/components/schemas/PaymentFlowView'
      required:
      - data
    OneProduct:
      type: object
      properties:
        data:
          $ref: '#/components/schemas/ProductView'
      required:
      - data
    OneRef:
      type: object
      properties:
        id:
          type:
          - string
          - 'null'
          minLength: 1
          maxLength: 200
        external_id:
          type:
          - string
          - 'null'
          minLength: 1
          maxLength: 200
      additionalProperties: false
    OneTransaction:
      type: object
      properties:
        data:
          $ref: '#/components/schemas/TransactionView'
      required:
      - data
    OneUser:
      type: object
      properties:
        data:
          $ref: '#/components/schemas/UserView'
      required:
      - data
    PageInfo:
      type: object
      properties:
        limit:
          type:
          - integer
          - 'null'
          maximum: 1000
          minimum: 1
        after:
          type:
          - string
          - 'null'
      additionalProperties: false
    PageInfoView:
      type: object
      properties:
        next_cursor:
          description: Asks for the next page. Null at the end.
          type:
          - string
          - 'null'
      required:
      - next_cursor
    PaymentBatchView:
      type: object
      properties:
        batch_id:
          type: string
        depends_on:
          type: array
          items:
            type: string
        label:
          type: string
        payments:
          type: array
          items:
            $ref: '#/components/schemas/PlannedPaymentView'
        status:
          enum:
          - pending
          - partially_settled
          - settled
          type: string
      required:
      - batch_id
      - depends_on
      - label
      - payments
      - status
    PaymentFlowSearch:
      type: object
      properties:
        invoice_id:
          type:
          - string
          - 'null'
          minLength: 1
          maxLength: 200
        page_info:
          anyOf:
          - $ref: '#/components/schemas/Window'
          - type: 'null'
      additionalProperties: false
    PaymentFlowView:
      type: object
      properties:
        id:
          type: string
        created:
          type: string
        external_id:
          type: string
        invoice:
          $ref: '#/components/schemas/RefView'
        modified:
          type: string
        payment_plan:
          $ref: '#/components/schemas/PaymentPlanView'
        status:
          enum:
          - pending
          - partially_settled
          - settled
          type: string
        type:
          const: single_invoice_settlement
          type: string
      required:
      - id
      - created
      - external_id
      - invoice
      - modified
      - payment_plan
      - status
      - type
    PaymentFlows:
      type: object
      properties:
        data:
          type: array
          items:
            $ref: '#/components/schemas/PaymentFlowView'
      required:
      - data
    PaymentPlanView:
      type: object
      properties:
        batches:
          type: array
          items:
            $ref: '#/components/schemas/PaymentBatchView'
        generated_at:
          type: string
        invoice_id:
          type: string
        version:
          type: integer
      required:
      - batches
      - generated_at
      - invoice_id
      - version
    PaymentSearch:
      type: object
      properties:
        payment_flow_id:
          type:
          - string
          - 'null'
          minLength: 1
          maxLength: 200
        page_info:
          anyOf:
          - $ref: '#/components/schemas/Window'
          - type: 'null'
      additionalProperties: false
    Payments:
      type: object
      properties:
        data:
          type: array
          items:
            $ref: '#/components/schemas/FlowPaymentView'
      required:
      - data
    PlannedPaymentView:
      type: object
      properties:
        amount:
          type: string
        currency:
          type: string
        direction:
          enum:
          - payin
          - payout
          type: string
        payment_id:
          type: string
        status:
          enum:
          - pending
          - partially_settled
          - settled
          type: string
        user:
          $ref: '#/components/schemas/RefView'
      required:
      - amount
      - currency
      - direction
      - payment_id
      - status
      - user
    PriceView:
      type: object
      properties:
        amount:
          type: string
        unit_price:
          type: string
        quantity:
          type: integer
      required:
      - amount
      - unit_price
      - quantity
    Problem:
      type: object
      properties:
        code:
          type: string
        message:
          type: string
      required:
      - code
      - message
    ProductView:
      type: object
      properties:
        id:
          type: string
        code:
          type: string
        created:
          type: string
        update_version:
          type: integer
        workspace_id:
          type: string
        description:
          type:
          - string
          - 'null'
      required:
      - id
      - code
      - created
      - update_version
      - workspace_id
      - description
    Products:
      type: object
      properties:
        data:
          type: array
          items:
            $ref: '#/components/schemas/ProductView'
      required:
      - data
    RefView:
      type: object
      properties:
        id:
          type: string
        external_id:
          type: string
      required:
      - id
      - external_id
    TagChanges:
      type: object
      properties:
        create:
          type: array
          items:
            $ref: '#/components/schemas/NewTag'
          maxItems: 50
        update:
          type: array
          items:
            $ref: '#/components/schemas/NewTag'
          maxItems: 50
        set:
          type: array
          items:
            $ref: '#/components/schemas/NewTag'
          maxItems: 50
        delete:
          type: array
          items:
            $ref: '#/components/schemas/TagKey'
          maxItems: 50
      additionalProperties: false
    TagFilter:
      type: object
      properties:
        all:
          type: array
          items:
            $ref: '#/components/schemas/TagMatch'
          maxItems: 100
        any:
          type:
          - array
          - 'null'
          items:
            $ref: '#/components/schemas/TagMatch'
          maxItems: 100
      additionalProperties: false
    TagKey:
      type: object
      properties:
        key:
          type: string
          minLength: 1
          maxLength: 50
      required:
      - key
      additionalProperties: false
    TagMatch:
      type: object
      properties:
        key:
          type: string
          minLength: 1
          maxLength: 50
        value:
          type: string
          maxLength: 400
      required:
      - key
      - value
      additionalProperties: false
    TagView:
      type: object
      properties:
        key:
          type: string
        value:
          type: string
      required:
      - key
      - value
    TaggedRefView:
      type: object
      properties:
        id:
          type: string
        external_id:
          type: string
        tags:
          type: array
          items:
            $ref: '#/components/schemas/TagView'
      required:
      - id
      - external_id
      - tags
    TransactionChanges:
      type: object
      properties:
        current_transaction_version:
          type: integer
        allocations:
          anyOf:
          - $ref: '#/components/schemas/AllocationChanges'
          - type: 'null'
        tags:
          anyOf:
          - $ref: '#/components/schemas/TagChanges'
          - type: 'null'
      required:
      - current_transaction_version
      additionalProperties: false
    TransactionCriteria:
      type: object
      properties:
        account:
          anyOf:
          - $ref: '#/components/schemas/AccountFilter'
          - type: 'null'
        tags:
          anyOf:
          - $ref: '#/components/schemas/TagFilter'
          - type: 'null'
      additionalProperties: false
    TransactionPage:
      type: object
      properties:
        data:
          type: array
          items:
            $ref: '#/components/schemas/TransactionView'
        data_v2:
          $ref: '#/components/schemas/TransactionPageView'
      required:
      - data
      - data_v2
    TransactionPageView:
      type: object
      properties:
        transactions:
          type: array
          items:
            $ref: '#/components/schemas/TransactionView'
        page_info:
          $ref: '#/components/schemas/PageInfoView'
        data_is_page:
          type: boolean
          description: Present when the matches are too many, so that `data` holds only this page.
      required:
      - transactions
      - page_info
    TransactionSearch:
      type: object
      properties:
        filter:
          $ref: '#/components/schemas/TransactionCriteria'
        page_info:
          anyOf:
          - $ref: '#/components/schemas/PageInfo'
          - type: 'null'
      required:
      - filter
      additionalProperties: false
    TransactionView:
      type: object
      properties:
        id:
          type: string
        external_id:
          type: string
        account:
          $ref: '#/components/schemas/RefView'
        amount:
          type: string
        unallocated_amount:
          type: string
        currency:
          type: string
        allocations:
          type: array
          items:
            $ref: '#/components/schemas/AllocationView'
        tags:
          type: array
          items:
            $ref: '#/components/schemas/TagView'
        posted:
          type: string
        created:
          type: string
        modified:
          type: string
        version:
          type: integer
      required:
      - id
      - external_id
      - account
      - amount
      - unallocated_amount
      - currency
      - allocations
      - tags
      - posted
      - created
      - modified
      - version
    Transactions:
      type: object
      properties:
        data:
          type: array
          items:
            $ref: '#/components/schemas/TransactionView'
      required:
      - data
    UserBalanceFilter:
      type: object
      properties:
        net_remaining_balance:
          $ref: '#/components/schemas/Bounds'
        user_tags:
          anyOf:
          - $ref: '#/components/schemas/TagFilter'
          - type: 'null'
      required:
      - net_remaining_balance
      additionalProperties: false
    UserBalancesView:
      type: object
      properties:
        id:
          type: string
        external_id:
          type: string
        balances:
          type: array
          items:
            $ref: '#/components/schemas/InvoiceBalanceView'
      required:
      - id
      - external_id
      - balances
    UserChanges:
      type: object
      properties:
        tags:
          $ref: '#/components/schemas/TagChanges'
      required:
      - tags
      additionalProperties: false
    UserFilter:
      type: object
      properties:
        all:
          type: array
          items:
            $ref: '#/components/schemas/OneRef'
          maxItems: 100
        any:
          type:
          - array
          - 'null'
          items:
            $ref: '#/components/schemas/OneRef'
          maxItems: 100
      additionalProperties: false
    UserView:
      type: object
      properties:
        id:
          type: string
        external_id:
          type: string
        tags:
          type: array
          items:
            $ref: '#/components/schemas/TagView'
      required:
      - id
      - external_id
      - tags
    Users:
      type: object
      properties:
        data:
          type: array
          items:
            $ref: '#/components/schemas/UserView'
      required:
      - data
    Window:
      type: object
      properties:
        limit:
          type:
          - integer
          - 'null'
          maximum: 1000
          minimum: 1
        after:
          type:
          - string
          - 'null'
          minLength: 1
          maxLength: 200
      additionalProperties: false
