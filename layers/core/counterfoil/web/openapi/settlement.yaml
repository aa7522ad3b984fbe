openapi: 3.1.0
info:
  title: Counterfoil settlement API
  version: 0.1.0
  description: 'Entries, fees, escrow contracts and agent tasks, in the same books as the finance API.
    The ledger records the money; your own processor moves it.


    - Every path is under `/api/v1`.

    - Amounts are JSON numbers of major units, read exactly: `19.99` is 1999 cents. More decimals than
    the currency has is refused. `currency` defaults to USD.

    - An unknown field is refused. A refusal changes nothing.'
  license:
    name: MIT
    identifier: MIT
servers:
- url: /api/v1
tags:
- name: Entries and fees
  description: An entry is a journal of two lines.
- name: Contracts
  description: Escrow, from a draft to its release.
- name: Agent tasks
  description: Create, prove, verify, settle.
- name: Invoices
  description: A contract's PDF.
- name: Public verification
  description: Shows no amount, party or payload.
- name: Licensed operators
  description: Calls across tenants, with a platform key.
paths:
  /ledger/entries:
    post:
      operationId: append_entry
      tags:
      - Entries and fees
      summary: Move an amount between two accounts, and get the signed snapshot of that
      description: 'Roles: `service`, `operator`.'
      security:
      - ledgerKey:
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
              $ref: '#/components/schemas/NewEntry'
            example:
              tenantId: acme-settlement
              debit_account: expense:commissions
              credit_account: liability:partner:studio-7
              transaction_type: COMMISSION
              amount: 149.5
              reference_id: order-1001
              metadata_json:
                description: Referral commission
      responses:
        '201':
          description: Created
          headers:
            X-Request-Id:
              $ref: '#/components/headers/X-Request-Id'
            Idempotent-Replayed:
              $ref: '#/components/headers/Idempotent-Replayed'
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/EntryViewSuccess'
              example:
                success: true
                data:
                  entryId: ent_6e342c812b78bd4d10e4
                  debit_account: expense:commissions
                  credit_account: liability:partner:studio-7
                  transaction_type: COMMISSION
                  amount: 149.5
                  currency: USD
                  reference_id: order-1001
                  metadata_json:
                    description: Referral commission
                  createdAt: '2026-12-21T07:52:54.114Z'
                  snapshot:
                    hash: cf624e73240d5dc4b974b11cbec01c0be38be5d4479e9a2e74de40a19a11877c
                    prev_hash: 0154301f04de6aec2ce811e2e5e243bba9f3629686a908a869df641ba8491f19
                    signature: YGvLvIcR6oPRS1yhrmO1r1xUy3RCkbZD6tNV57YU3B+R/Kk8dL/aHiwCaSMvw9Rj0PA1qB3rulax1xm6OD3/sBpwdmVJ1zlMDFbAbAECI4M3/G31MX+aJ3RMoaX//fNfgoQ+8YI3+Q7oqVKm1D5MsmFnMdK4aq7yXrORx9bb7NxSsSHp3N/ae74qBVIds4gKu1Aqz9MYz25oJ5qwpxOZm1eXq8eN+mx4jVdixdfFCLXWWoMVA50+B5ZdP7VVQbTAld//idnN4ROsLqsMT3ZM99tRWCLIZU6uQ9fksGGr8i+lF5AVoQfNdIIsTC5buRcgvretZGpRo3NSEQnYJgtK4g==
                    signer_kid: rsa-32ed8c018a09371a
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
      operationId: list_entries
      tags:
      - Entries and fees
      summary: 'List entries, oldest first: all of them, or those of one reference'
      description: 'Roles: `auditor`, `service`, `operator`.'
      security:
      - ledgerKey:
        - auditor
      - clientCertificate:
        - auditor
      parameters:
      - name: cursor
        in: query
        required: false
        description: From the page before. It keeps that page's filter.
        schema:
          type: string
      - name: limit
        in: query
        required: false
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
      - name: tenantId
        in: query
        required: false
        schema:
          type: string
      - name: reference_id
        in: query
        required: false
        schema:
          type: string
          minLength: 1
          maxLength: 200
        example: order-1001
      responses:
        '200':
          description: Success
          headers:
            X-Request-Id:
              $ref: '#/components/headers/X-Request-Id'
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/EntryViewPage'
              example:
                success: true
                data:
                - entryId: ent_6e342c812b78bd4d10e4
                  debit_account: expense:commissions
                  credit_account: liability:partner:studio-7
                  transaction_type: COMMISSION
                  amount: 149.5
                  currency: USD
                  reference_id: order-1001
                  metadata_json:
                    description: Referral commission
                  createdAt: '2026-12-21T07:52:54.114Z'
                  snapshot:
                    hash: cf624e73240d5dc4b974b11cbec01c0be38be5d4479e9a2e74de40a19a11877c
                    prev_hash: 0154301f04de6aec2ce811e2e5e243bba9f3629686a908a869df641ba8491f19
                    signature: YGvLvIcR6oPRS1yhrmO1r1xUy3RCkbZD6tNV57YU3B+R/Kk8dL/aHiwCaSMvw9Rj0PA1qB3rulax1xm6OD3/sBpwdmVJ1zlMDFbAbAECI4M3/G31MX+aJ3RMoaX//fNfgoQ+8YI3+Q7oqVKm1D5MsmFnMdK4aq7yXrORx9bb7NxSsSHp3N/ae74qBVIds4gKu1Aqz9MYz25oJ5qwpxOZm1eXq8eN+mx4jVdixdfFCLXWWoMVA50+B5ZdP7VVQbTAld//idnN4ROsLqsMT3ZM99tRWCLIZU6uQ9fksGGr8i+lF5AVoQfNdIIsTC5buRcgvretZGpRo3NSEQnYJgtK4g==
                    signer_kid: rsa-32ed8c018a09371a
                nextCursor: null
        '400':
          $ref: '#/components/responses/Invalid'
        '401':
          $ref: '#/components/responses/Unauthenticated'
        '403':
          $ref: '#/components/responses/Forbidden'
        '500':
          $ref: '#/components/responses/Failure'
        '503':
          $ref: '#/components/responses/Unavailable'
  /ledger/calculate-settlement:
    post:
      operationId: calculate_settlement
      tags:
      - Entries and fees
      summary: Work out a settlement's fee and net amount
      description: 'Nothing is written.


        Roles: `auditor`, `service`, `operator`.'
      security:
      - ledgerKey:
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
              $ref: '#/components/schemas/Calculation'
            example:
              contractId: order-1001
              amount: 5000
              feeBasisPoints: 25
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
                $ref: '#/components/schemas/PreviewSuccess'
              example:
                success: true
                data:
                  amount: 5000
                  currency: USD
                  platformFeeAmount: 12.5
                  netSettlementAmount: 4987.5
                  txRef: USD-order-1001-f138c53e0be4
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
  /ledger/contracts:
    post:
      operationId: create_contract
      tags:
      - Contracts
      summary: Record a contract's terms as a draft
      description: 'No money moves.


        Roles: `service`, `operator`.'
      security:
      - ledgerKey:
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
              $ref: '#/components/schemas/NewContract'
            example:
              partyAId: client-12
              partyBId: studio-7
              escrowAmount: 5000
              feeBasisPoints: 25
              milestones:
              - title: Design
                amount: 2000
              - title: Build
                amount: 3000
      responses:
        '201':
          description: Created
          headers:
            X-Request-Id:
              $ref: '#/components/headers/X-Request-Id'
            Idempotent-Replayed:
              $ref: '#/components/headers/Idempotent-Replayed'
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ContractViewSuccess'
              example:
                success: true
                data:
                  id: ctr_9b4d7a80e264469d0d57
                  contractId: LEDGER-S7JFYEVO
                  state: DRAFT
                  partyAId: client-12
                  partyBId: studio-7
                  currency: USD
                  escrowAmount: 5000
                  fundedAmount: 0
                  releasedAmount: 0
                  refundedAmount: 0
                  platformFeeAmount: 0
                  feeBasisPoints: 25
                  isRevenueEnabled: true
                  isMicroTask: false
                  milestones:
                  - id: mst_09621e4740a24b443647
                    title: Design
                    amount: 2000
                    completed: false
                    completedAt: null
                    releasedAmount: null
                  - id: mst_6a3fda13745db24346b1
                    title: Build
                    amount: 3000
                    completed: false
                    completedAt: null
                    releasedAmount: null
                  metadata: {}
                  policyId: null
                  policyParams: null
                  proofString: null
                  reviewStatus: null
                  reviewReason: null
                  checkoutSessionId: null
                  checkoutUrl: null
                  templateId: null
                  buyerEmail: null
                  createdAt: '2026-12-21T07:52:54.195Z'
                  updatedAt: '2026-12-21T07:52:54.195Z'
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
      operationId: list_contracts
      tags:
      - Contracts
      summary: 'List contracts and agent tasks, oldest first: all of them, or those in one state'
      description: 'Roles: `auditor`, `service`, `operator`.'
      security:
      - ledgerKey:
        - auditor
      - clientCertificate:
        - auditor
      parameters:
      - name: cursor
        in: query
        required: false
        description: From the page before. It keeps that page's filter.
        schema:
          type: string
      - name: limit
        in: query
        required: false
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
      - name: tenantId
        in: query
        required: false
        schema:
          type: string
      - name: state
        in: query
        required: false
        schema:
          type: string
          enum:
          - DRAFT
          - ESCROW_FUNDED
          - PROOF_SUBMITTED
          - PARTIALLY_RELEASED
          - DISPUTED
          - FUNDS_RELEASED
          - REFUNDED
          - CANCELLED
        example: FUNDS_RELEASED
      responses:
        '200':
          description: Success
          headers:
            X-Request-Id:
              $ref: '#/components/headers/X-Request-Id'
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ContractViewPage'
              example:
                success: true
                data:
                - id: ctr_9b4d7a80e264469d0d57
                  contractId: LEDGER-S7JFYEVO
                  state: FUNDS_RELEASED
                  partyAId: client-12
                  partyBId: studio-7
                  currency: USD
                  escrowAmount: 5000
                  fundedAmount: 5000
                  releasedAmount: 5000
                  refundedAmount: 0
                  platformFeeAmount: 12.5
                  feeBasisPoints: 25
                  isRevenueEnabled: true
                  isMicroTask: false
                  milestones:
                  - id: mst_09621e4740a24b443647
                    title: Design
                    amount: 2000
                    completed: true
                    completedAt: '2026-12-21T07:52:54.446Z'
                    releasedAmount: 2000
                  - id: mst_6a3fda13745db24346b1
                    title: Build
                    amount: 3000
                    completed: false
                    completedAt: null
                    releasedAmount: null
                  metadata: {}
                  policyId: null
                  policyParams: null
                  proofString: null
                  reviewStatus: null
                  reviewReason: null
                  checkoutSessionId: null
                  checkoutUrl: null
                  templateId: null
                  buyerEmail: null
                  createdAt: '2026-12-21T07:52:54.195Z'
                  updatedAt: '2026-12-21T07:52:54.505Z'
                - id: ctr_bdc3af265238173f1221
                  contractId: LEDGER-1DG6Q3KO
                  state: FUNDS_RELEASED
                  partyAId: client-12
                  partyBId: studio-7
                  currency: USD
                  escrowAmount: 900
                  fundedAmount: 900
                  releasedAmount: 600
                  refundedAmount: 300
                  platformFeeAmount: 0
                  feeBasisPoints: 0
                  isRevenueEnabled: false
                  isMicroTask: false
                  milestones: []
                  metadata: {}
                  policyId: null
                  policyParams: null
                  proofString: null
                  reviewStatus: null
                  reviewReason: null
                  checkoutSessionId: null
                  checkoutUrl: null
                  templateId: null
                  buyerEmail: null
                  createdAt: '2026-12-21T07:52:54.585Z'
                  updatedAt: '2026-12-21T07:52:54.793Z'
                nextCursor: null
        '400':
          $ref: '#/components/responses/Invalid'
        '401':
          $ref: '#/components/responses/Unauthenticated'
        '403':
          $ref: '#/components/responses/Forbidden'
        '500':
          $ref: '#/components/responses/Failure'
        '503':
          $ref: '#/components/responses/Unavailable'
  /ledger/contracts/{contract_id}:
    get:
      operationId: get_contract
      tags:
      - Contracts
      summary: Read a contract with its milestones and history
      description: 'Roles: `auditor`, `service`, `operator`.'
      security:
      - ledgerKey:
        - auditor
      - clientCertificate:
        - auditor
      parameters:
      - name: contract_id
        in: path
        required: true
        schema:
          type: string
          minLength: 1
        example: LEDGER-S7JFYEVO
      - name: tenantId
        in: query
        required: false
        schema:
          type: string
      responses:
        '200':
          description: Success
          headers:
            X-Request-Id:
              $ref: '#/components/headers/X-Request-Id'
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ContractWithHistorySuccess'
              example:
                success: true
                data:
                  id: ctr_9b4d7a80e264469d0d57
                  contractId: LEDGER-S7JFYEVO
                  state: ESCROW_FUNDED
                  partyAId: client-12
                  partyBId: studio-7
                  currency: USD
                  escrowAmount: 5000
                  fundedAmount: 5000
                  releasedAmount: 0
                  refundedAmount: 0
                  platformFeeAmount: 0
                  feeBasisPoints: 25
                  isRevenueEnabled: true
                  isMicroTask: false
                  milestones:
                  - id: mst_09621e4740a24b443647
                    title: Design
                    amount: 2000
                    completed: false
                    completedAt: null
                    releasedAmount: null
                  - id: mst_6a3fda13745db24346b1
                    title: Build
                    amount: 3000
                    completed: false
                    completedAt: null
                    releasedAmount: null
                  metadata: {}
                  policyId: null
                  policyParams: null
                  proofString: null
                  reviewStatus: null
                  reviewReason: null
                  checkoutSessionId: null
                  checkoutUrl: null
                  templateId: null
                  buyerEmail: null
                  createdAt: '2026-12-21T07:52:54.195Z'
                  updatedAt: '2026-12-21T07:52:54.276Z'
                  history:
                  - operationId: op_e29432945b5c0376ec65
                    action: create
                    state: DRAFT
                    at: '2026-12-21T07:52:54.195Z'
                    actor: operator:key_a97d4f9ea11b51cf
                    fundedAmount: 0
                    releasedAmount: 0
                    platformFeeAmount: 0
                    refundedAmount: 0
                    journalIds: []
                    milestoneId: null
                    reviewStatus: null
                    reason: null
                    paymentReference: null
                  - operationId: op_9ebaec67295bace0fcd9
                    action: fund
                    state: ESCROW_FUNDED
                    at: '2026-12-21T07:52:54.276Z'
                    actor: operator:key_a97d4f9ea11b51cf
                    fundedAmount: 5000
                    releasedAmount: 0
                    platformFeeAmount: 0
                    refundedAmount: 0
                    journalIds:
                    - jrn_51f37e6a0f4a57e0227e
                    milestoneId: null
                    reviewStatus: null
                    reason: null
                    paymentReference: pi_1001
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
  /escrow/fund:
    post:
      operationId: fund_escrow
      tags:
      - Contracts
      summary: Record that a draft's escrow has been paid to your processor
      description: 'Roles: `service`, `operator`.'
      security:
      - ledgerKey:
        - service
      - clientCertificate:
        - service
      parameters:
      - $ref: '#/components/parameters/IdempotencyKey'
      requestBody:
        description: At most 1,048,576 bytes.
        required: false
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/Funding'
            example:
              contractId: LEDGER-S7JFYEVO
              paymentReference: pi_1001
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
                $ref: '#/components/schemas/MovedContractSuccess'
              example:
                success: true
                data:
                  id: ctr_9b4d7a80e264469d0d57
                  contractId: LEDGER-S7JFYEVO
                  state: ESCROW_FUNDED
                  partyAId: client-12
                  partyBId: studio-7
                  currency: USD
                  escrowAmount: 5000
                  fundedAmount: 5000
                  releasedAmount: 0
                  refundedAmount: 0
                  platformFeeAmount: 0
                  feeBasisPoints: 25
                  isRevenueEnabled: true
                  isMicroTask: false
                  milestones:
                  - id: mst_09621e4740a24b443647
                    title: Design
                    amount: 2000
                    completed: false
                    completedAt: null
                    releasedAmount: null
                  - id: mst_6a3fda13745db24346b1
                    title: Build
                    amount: 3000
                    completed: false
                    completedAt: null
                    releasedAmount: null
                  metadata: {}
                  policyId: null
                  policyParams: null
                  proofString: null
                  reviewStatus: null
                  reviewReason: null
                  checkoutSessionId: null
                  checkoutUrl: null
                  templateId: null
                  buyerEmail: null
                  createdAt: '2026-12-21T07:52:54.195Z'
                  updatedAt: '2026-12-21T07:52:54.276Z'
                  operationId: op_9ebaec67295bace0fcd9
                  journalIds:
                  - jrn_51f37e6a0f4a57e0227e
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
  /ledger/contracts/{contract_id}/release:
    post:
      operationId: release_escrow
      tags:
      - Contracts
      summary: Release all that is left, an amount, or a milestone
      description: 'A draft is funded on the way.


        Roles: `service`, `operator`.'
      security:
      - ledgerKey:
        - service
      - clientCertificate:
        - service
      parameters:
      - name: contract_id
        in: path
        required: true
        schema:
          type: string
          minLength: 1
        example: LEDGER-S7JFYEVO
      - $ref: '#/components/parameters/IdempotencyKey'
      requestBody:
        description: At most 1,048,576 bytes.
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/NewRelease'
            example:
              releaseType: MILESTONE
              milestoneId: mst_09621e4740a24b443647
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
                $ref: '#/components/schemas/ReleaseViewSuccess'
              example:
                success: true
                data:
                  operationId: op_12a2673ab6027b111858
                  contractId: LEDGER-S7JFYEVO
                  state: PARTIALLY_RELEASED
                  currency: USD
                  amount: 2000
                  platformFeeAmount: 5
                  netSettlementAmount: 1995
                  newReleased: 2000
                  remainingAmount: 3000
                  journalIds:
                  - jrn_26cd8d336938598019d7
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
  /ledger/contracts/{contract_id}/milestones/{milestone_id}/complete:
    post:
      operationId: complete_milestone
      tags:
      - Contracts
      summary: Mark a milestone done
      description: 'No money moves.


        Roles: `service`, `operator`.'
      security:
      - ledgerKey:
        - service
      - clientCertificate:
        - service
      parameters:
      - name: contract_id
        in: path
        required: true
        schema:
          type: string
          minLength: 1
        example: LEDGER-S7JFYEVO
      - name: milestone_id
        in: path
        required: true
        schema:
          type: string
          minLength: 1
        example: mst_09621e4740a24b443647
      - $ref: '#/components/parameters/IdempotencyKey'
      requestBody:
        description: At most 1,048,576 bytes.
        required: false
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/WithReason'
            example: {}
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
                $ref: '#/components/schemas/MovedContractSuccess'
              example:
                success: true
                data:
                  id: ctr_9b4d7a80e264469d0d57
                  contractId: LEDGER-S7JFYEVO
                  state: ESCROW_FUNDED
                  partyAId: client-12
                  partyBId: studio-7
                  currency: USD
                  escrowAmount: 5000
                  fundedAmount: 5000
                  releasedAmount: 0
                  refundedAmount: 0
                  platformFeeAmount: 0
                  feeBasisPoints: 25
                  isRevenueEnabled: true
                  isMicroTask: false
                  milestones:
                  - id: mst_09621e4740a24b443647
                    title: Design
                    amount: 2000
                    completed: true
                    completedAt: '2026-12-21T07:52:54.446Z'
                    releasedAmount: null
                  - id: mst_6a3fda13745db24346b1
                    title: Build
                    amount: 3000
                    completed: false
                    completedAt: null
                    releasedAmount: null
                  metadata: {}
                  policyId: null
                  policyParams: null
                  proofString: null
                  reviewStatus: null
                  reviewReason: null
                  checkoutSessionId: null
                  checkoutUrl: null
                  templateId: null
                  buyerEmail: null
                  createdAt: '2026-12-21T07:52:54.195Z'
                  updatedAt: '2026-12-21T07:52:54.446Z'
                  operationId: op_4088f88f47d87251d099
                  journalIds: []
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
  /ledger/contracts/{contract_id}/dispute:
    post:
      operationId: dispute_contract
      tags:
      - Contracts
      summary: Freeze what is left in escrow until an arbitration
      description: 'Roles: `service`, `operator`.'
      security:
      - ledgerKey:
        - service
      - clientCertificate:
        - service
      parameters:
      - name: contract_id
        in: path
        required: true
        schema:
          type: string
          minLength: 1
        example: LEDGER-1DG6Q3KO
      - $ref: '#/components/parameters/IdempotencyKey'
      requestBody:
        description: At most 1,048,576 bytes.
        required: false
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/WithReason'
            example:
              reason: Late delivery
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
                $ref: '#/components/schemas/MovedContractSuccess'
              example:
                success: true
                data:
                  id: ctr_bdc3af265238173f1221
                  contractId: LEDGER-1DG6Q3KO
                  state: DISPUTED
                  partyAId: client-12
                  partyBId: studio-7
                  currency: USD
                  escrowAmount: 900
                  fundedAmount: 900
                  releasedAmount: 0
                  refundedAmount: 0
                  platformFeeAmount: 0
                  feeBasisPoints: 0
                  isRevenueEnabled: false
                  isMicroTask: false
                  milestones: []
                  metadata: {}
                  policyId: null
                  policyParams: null
                  proofString: null
                  reviewStatus: null
                  reviewReason: null
                  checkoutSessionId: null
                  checkoutUrl: null
                  templateId: null
                  buyerEmail: null
                  createdAt: '2026-12-21T07:52:54.585Z'
                  updatedAt: '2026-12-21T07:52:54.762Z'
                  operationId: op_79e2c2e83d2e615e81c1
                  journalIds: []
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
  /ledger/contracts/{contract_id}/refund:
    post:
      operationId: refund_contract
      tags:
      - Contracts
      summary: Give what is left in escrow back to the payer
      description: 'Roles: `service`, `operator`.'
      security:
      - ledgerKey:
        - service
      - clientCertificate:
        - service
      parameters:
      - name: contract_id
        in: path
        required: true
        schema:
          type: string
          minLength: 1
        example: LEDGER-2P1YPSTT
      - $ref: '#/components/parameters/IdempotencyKey'
      requestBody:
        description: At most 1,048,576 bytes.
        required: false
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/Refund'
            example:
              reason: Out of stock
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
                $ref: '#/components/schemas/MovedContractSuccess'
              example:
                success: true
                data:
                  id: ctr_ebe66b92b15aa0a70172
                  contractId: LEDGER-2P1YPSTT
                  state: REFUNDED
                  partyAId: client-12
                  partyBId: studio-7
                  currency: USD
                  escrowAmount: 120
                  fundedAmount: 120
                  releasedAmount: 0
                  refundedAmount: 120
                  platformFeeAmount: 0
                  feeBasisPoints: 0
                  isRevenueEnabled: false
                  isMicroTask: false
                  milestones: []
                  metadata: {}
                  policyId: null
                  policyParams: null
                  proofString: null
                  reviewStatus: null
                  reviewReason: null
                  checkoutSessionId: null
                  checkoutUrl: null
                  templateId: null
                  buyerEmail: null
                  createdAt: '2026-12-21T07:52:54.559Z'
                  updatedAt: '2026-12-21T07:52:54.709Z'
                  operationId: op_fb3ff69646f708de8d15
                  journalIds:
                  - jrn_ee32a063fe64f4a4573e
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
  /ledger/contracts/{contract_id}/cancel:
    post:
      operationId: cancel_contract
      tags:
      - Contracts
      summary: Cancel a draft
      description: 'Roles: `service`, `operator`.'
      security:
      - ledgerKey:
        - service
      - clientCertificate:
        - service
      parameters:
      - name: contract_id
        in: path
        required: true
        schema:
          type: string
          minLength: 1
        example: LEDGER-G5XK5WIQ
      - $ref: '#/components/parameters/IdempotencyKey'
      requestBody:
        description: At most 1,048,576 bytes.
        required: false
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/WithReason'
            example:
              reason: Not signed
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
                $ref: '#/components/schemas/MovedContractSuccess'
              example:
                success: true
                data:
                  id: ctr_775b78fd4a9b0069bb2b
                  contractId: LEDGER-G5XK5WIQ
                  state: CANCELLED
                  partyAId: client-12
                  partyBId: studio-7
                  currency: USD
                  escrowAmount: 80
                  fundedAmount: 0
                  releasedAmount: 0
                  refundedAmount: 0
                  platformFeeAmount: 0
                  feeBasisPoints: 0
                  isRevenueEnabled: false
                  isMicroTask: false
                  milestones: []
                  metadata: {}
                  policyId: null
                  policyParams: null
                  proofString: null
                  reviewStatus: null
                  reviewReason: null
                  checkoutSessionId: null
                  checkoutUrl: null
                  templateId: null
                  buyerEmail: null
                  createdAt: '2026-12-21T07:52:54.521Z'
                  updatedAt: '2026-12-21T07:52:54.647Z'
                  operationId: op_f9db7c095749e14a6f71
                  journalIds: []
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
  /licensee/escrow/create:
    post:
      operationId: create_checkout
      tags:
      - Contracts
      summary: Make a draft contract with a checkout session, whose payment funds it
      description: 'Roles: `service`, `operator`.'
      security:
      - ledgerKey:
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
              $ref: '#/components/schemas/NewCheckout'
            example:
              templateId: annual-plan
              escrowAmount: 499
              buyerEmail: buyer@example.com
      responses:
        '201':
          description: Created
          headers:
            X-Request-Id:
              $ref: '#/components/headers/X-Request-Id'
            Idempotent-Replayed:
              $ref: '#/components/headers/Idempotent-Replayed'
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CheckoutViewSuccess'
              example:
                success: true
                data:
                  id: ctr_b637a19ff837251a3433
                  contractId: LEDGER-P1WFORAN
                  state: DRAFT
                  escrowAmount: 499
                  currency: USD
                  checkoutSessionId: chk_4f993f18a1bba8a2da92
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
  /agent/settlement/create:
    post:
      operationId: create_task
      tags:
      - Agent tasks
      summary: Create an agent task, and record its escrow as funded
      description: 'Roles: `service`, `operator`.'
      security:
      - ledgerKey:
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
              $ref: '#/components/schemas/NewTask'
            example:
              partyAId: planner
              partyBId: crawler
              escrowAmount: 25
              policyId: json_schema_v1
              policyParams:
                schema:
                  type: object
                  required:
                  - rows
      responses:
        '201':
          description: Created
          headers:
            X-Request-Id:
              $ref: '#/components/headers/X-Request-Id'
            Idempotent-Replayed:
              $ref: '#/components/headers/Idempotent-Replayed'
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/TaskCreated'
              example:
                success: true
                contractId: AGENT-V4YVMF5L
                state: ESCROW_FUNDED
                id: ctr_df11a0861d7edc1f95e1
                escrowAmount: 25
                currency: USD
                policyId: json_schema_v1
                settlementRail: off_chain_ledger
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
  /agent/proof:
    post:
      operationId: submit_proof
      tags:
      - Agent tasks
      summary: Submit a payload with its hash
      description: 'It replaces an earlier proof that was not approved.


        Roles: `service`, `operator`.'
      security:
      - ledgerKey:
        - service
      - clientCertificate:
        - service
      parameters:
      - $ref: '#/components/parameters/IdempotencyKey'
      requestBody:
        description: At most 3,145,728 bytes.
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/NewProof'
            example:
              contractId: AGENT-V4YVMF5L
              payload:
                rows:
                - id: 0
                - id: 1
                - id: 2
              proofString: json:sha256:ac7f5bf7c0146608e4187eca12f820edd6f8cc85b9691b0b591cad40590e3a23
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
                $ref: '#/components/schemas/ProofTaken'
              example:
                success: true
                contractId: AGENT-V4YVMF5L
                state: PROOF_SUBMITTED
                proofString: json:sha256:ac7f5bf7c0146608e4187eca12f820edd6f8cc85b9691b0b591cad40590e3a23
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
      operationId: get_proof
      tags:
      - Agent tasks
      summary: Read a task's latest proof, as a reviewer must
      description: 'Roles: `auditor`, `service`, `operator`.'
      security:
      - ledgerKey:
        - auditor
      - clientCertificate:
        - auditor
      parameters:
      - name: tenantId
        in: query
        required: false
        schema:
          type: string
      - name: contractId
        in: query
        required: true
        schema:
          type: string
          minLength: 1
          maxLength: 200
        example: AGENT-EEDLGPLC
      responses:
        '200':
          description: Success
          headers:
            X-Request-Id:
              $ref: '#/components/headers/X-Request-Id'
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ProofViewSuccess'
              example:
                success: true
                data:
                  contractId: AGENT-EEDLGPLC
                  proofString: json:sha256:ac7f5bf7c0146608e4187eca12f820edd6f8cc85b9691b0b591cad40590e3a23
                  payload:
                    rows:
                    - id: 0
                    - id: 1
                    - id: 2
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
  /agent/verify:
    post:
      operationId: verify_proof
      tags:
      - Agent tasks
      summary: Have the task's policy judge the latest proof
      description: 'Roles: `service`, `operator`.'
      security:
      - ledgerKey:
        - service
      - clientCertificate:
        - service
      parameters:
      - $ref: '#/components/parameters/IdempotencyKey'
      requestBody:
        description: At most 3,145,728 bytes.
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/Verification'
            example:
              contractId: AGENT-V4YVMF5L
              payload:
                rows:
                - id: 0
                - id: 1
                - id: 2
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
                $ref: '#/components/schemas/Queued'
              example:
                success: true
                contractId: AGENT-V4YVMF5L
                state: PROOF_SUBMITTED
                status: queued
                reviewStatus: AUTO_RELEASE_ELIGIBLE
                hitlRequired: false
                reason: the payload fits the schema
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
  /agent/settlement/settle:
    post:
      operationId: settle_task
      tags:
      - Agent tasks
      summary: Release the escrow of a task whose proof is approved
      description: 'Roles: `service`, `operator`.'
      security:
      - ledgerKey:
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
              $ref: '#/components/schemas/OfTask'
            example:
              contractId: AGENT-V4YVMF5L
              idempotencyKey: settle-1001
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
                $ref: '#/components/schemas/Settled'
              example:
                success: true
                operationId: op_6af80128a5a6d8f83693
                contractId: AGENT-V4YVMF5L
                state: FUNDS_RELEASED
                currency: USD
                amount: 25
                platformFeeAmount: 0
                netSettlementAmount: 25
                newReleased: 25
                remainingAmount: 0
                journalIds:
                - jrn_47c9a4244a636d00241b
                settlementRail: off_chain_ledger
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
  /agent/reviews:
    get:
      operationId: list_reviews
      tags:
      - Agent tasks
      summary: List the tasks that wait for a person, the oldest proof first
      description: 'Roles: `auditor`, `service`, `operator`.'
      security:
      - ledgerKey:
        - auditor
      - clientCertificate:
        - auditor
      parameters:
      - name: cursor
        in: query
        required: false
        description: From the page before. It keeps that page's filter.
        schema:
          type: string
      - name: limit
        in: query
        required: false
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
      - name: tenantId
        in: query
        required: false
        schema:
          type: string
      responses:
        '200':
          description: Success
          headers:
            X-Request-Id:
              $ref: '#/components/headers/X-Request-Id'
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ContractViewPage'
              example:
                success: true
                data:
                - id: ctr_892e94b39c1f4e3740a7
                  contractId: AGENT-EEDLGPLC
                  state: PROOF_SUBMITTED
                  partyAId: planner
                  partyBId: crawler
                  currency: USD
                  escrowAmount: 25
                  fundedAmount: 25
                  releasedAmount: 0
                  refundedAmount: 0
                  platformFeeAmount: 0
                  feeBasisPoints: 0
                  isRevenueEnabled: false
                  isMicroTask: false
                  milestones: []
                  metadata: {}
                  policyId: manual_review_v1
                  policyParams: {}
                  proofString: json:sha256:ac7f5bf7c0146608e4187eca12f820edd6f8cc85b9691b0b591cad40590e3a23
                  reviewStatus: HITL_REQUIRED
                  reviewReason: this policy leaves every proof to a person
                  checkoutSessionId: null
                  checkoutUrl: null
                  templateId: null
                  buyerEmail: null
                  createdAt: '2026-12-21T07:52:56.770Z'
                  updatedAt: '2026-12-21T07:52:56.818Z'
                nextCursor: null
        '400':
          $ref: '#/components/responses/Invalid'
        '401':
          $ref: '#/components/responses/Unauthenticated'
        '403':
          $ref: '#/components/responses/Forbidden'
        '500':
          $ref: '#/components/responses/Failure'
        '503':
          $ref: '#/components/responses/Unavailable'
  /ledger/invoices:
    post:
      operationId: print_invoice
      tags:
      - Invoices
      summary: Render a contract's invoice anew
      description: 'Later downloads keep its tenantName.


        Roles: `service`, `operator`.'
      security:
      - ledgerKey:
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
              $ref: '#/components/schemas/Printing'
            example:
              contractId: LEDGER-S7JFYEVO
              tenantName: Acme Corp
              escrowAmount: 5000
      responses:
        '201':
          description: Created
          headers:
            X-Request-Id:
              $ref: '#/components/headers/X-Request-Id'
            Idempotent-Replayed:
              $ref: '#/components/headers/Idempotent-Replayed'
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PrintedViewSuccess'
              example:
                success: true
                data:
                  contractId: LEDGER-S7JFYEVO
                  sizeBytes: 28891
                  sha256: 44134253f770df819d3a91321a3caf0e815f1c9829f83ef38b929b15f0420848
                  pages: 1
                  undrawableCharacters: []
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
  /ledger/invoices/{contract_id}:
    get:
      operationId: download_invoice
      tags:
      - Invoices
      summary: Download a contract's invoice
      description: 'Roles: `auditor`, `service`, `operator`.'
      security:
      - ledgerKey:
        - auditor
      - clientCertificate:
        - auditor
      parameters:
      - name: contract_id
        in: path
        required: true
        schema:
          type: string
          minLength: 1
        example: LEDGER-S7JFYEVO
      - name: tenantId
        in: query
        required: false
        schema:
          type: string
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
        '500':
          $ref: '#/components/responses/Failure'
        '503':
          $ref: '#/components/responses/Unavailable'
  /pipeline/verify:
    get:
      operationId: verify_publicly
      tags:
      - Public verification
      summary: Check a contract's history, or the event behind an invoice's audit hash
      description: Needs no key.
      security: []
      parameters:
      - name: contractId
        in: query
        required: false
        schema:
          type: string
          minLength: 1
          maxLength: 200
        example: LEDGER-S7JFYEVO
      - name: hash
        in: query
        required: false
        schema:
          type: string
          pattern: ^[0-9a-fA-F]{64}$
      responses:
        '200':
          description: Success
          headers:
            X-Request-Id:
              $ref: '#/components/headers/X-Request-Id'
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PublicReportSuccess'
              example:
                success: true
                data:
                  verified: true
                  contractId: LEDGER-S7JFYEVO
                  state: FUNDS_RELEASED
                  checkpoint:
                    size: 20
                    root: f7c0b0e90ebc2e4c1cd540947259b1899f9a035e8d1f02961621dd4799aaf421
                    note: 'counterfoil/8aa3c26bea12e4b31a0cd9978021f62a

                      20

                      98Cw6Q68Lkwc1UCUclmxiZ+aA16NHwKWFiHdR5mq9CE=


                      — counterfoil/8aa3c26bea12e4b31a0cd9978021f62a PNp4R0BDzhnoI215RTFhqsdNWpJoB9KLzac/YwR94yPOFXpdjk9PHZxPmNcwSYbK3mKXRxhvJHLGeX5C130fe12cIwg=

                      '
                  events:
                  - event_type: contract.create
                    created_at: '2026-12-21T07:52:54.195Z'
                    hash: 16b0ec8a8512191e0f8b8e285177126f8eb9e80692b0398a19953ff9531a7d42
                    signature: ljIOMLCSxFM22oFq7LJj1itKrw4B72P6wJAelIzaIW9L5ASkHjhxBWJaVlqgDYw2Srl4w0aS/870s4seqphxIegh0n9Kedk+8kpjnlpgqltaKx2LVE3UirUdhw42WLjAQAdGDjyAEjZzU7j1QICt6kW2UHKRPDE0tSmQ+rEoWKOtHvoW5nkj2toLp78PsbeRh24K97+u45wMS5BOP3gmmNUY6wPAzZegNRdfM2Q2d/N4aNQwepAsNh/XYWjBLDW2nNAVkaF0pfWBEcWWpzVAunYfzItCvLURl9rfvv8AjsDud4B6uoDNvi18ExJwM3fimCDvVLa0MAbCMSccQKj5Nw==
                    signer_kid: rsa-32ed8c018a09371a
                    index: 4
                    path:
                    - ff113682e0f35118dc2065c03d2bc3904dc86ee4d653be92dd2331f98430e740
                    - 8a3e9ed996145da8b16657e33880fb2308046266dfa6b034da7ebba961db1162
                    - 6c28574a8c95a06d240984d33d50eb537976920de1ab47964bfc70250d5bd8e9
                    - 2c530a0b3c2e54a09482355f2e8f83d650fe93d1877d031b575f565d01ff7267
                    - 009a5aa116b613c2059313d329d16ed2a0d899e47b4088fd9b9871df144a34db
                    problems: []
                  - event_type: contract.fund
                    created_at: '2026-12-21T07:52:54.276Z'
                    hash: 3d45a282255d76fdf8729c90534250321bcfed5878cf4ad9b9abbf2428e2cfdf
                    signature: JzYobw1cnxl7ldQE3pt9GqaF0+oJv6tbP7vPf+3YMx2M89bWtrsmREcf0yRq9ZsCv88EP3kICt/gDmo7KlFaApY1Jb8ozrO5WHDr5zEuJX4A/aJtM6zEg/N1htaUOZLGBmuUUbu067VeTSmiyLLZW83TRb3BSxHmKxD2KC/ETMWGa1Zlr+Nim/JbVV6iuA55hXV+pjyhpfamRVY0oug63LzG5+bGub+meOJZqdyuaK/rUWIdqM5CMzmki1d6RqZ7AMbFLJ9XRpxEV/YLejZL9q9xOomQzC/Yz63/N4qPB074e7sxwo8pZkVeEjlwtKHgs8JpOx/PmwFfKpC9SpPQHw==
                    signer_kid: rsa-32ed8c018a09371a
                    index: 5
                    path:
                    - 684578b74a79f1d2093cecd2eabd7cfe817a9dc13f7eb177ad652e3ffaff25a9
                    - 8a3e9ed996145da8b16657e33880fb2308046266dfa6b034da7ebba961db1162
                    - 6c28574a8c95a06d240984d33d50eb537976920de1ab47964bfc70250d5bd8e9
                    - 2c530a0b3c2e54a09482355f2e8f83d650fe93d1877d031b575f565d01ff7267
                    - 009a5aa116b613c2059313d329d16ed2a0d899e47b4088fd9b9871df144a34db
                    problems: []
                  - event_type: contract.complete_milestone
                    created_at: '2026-12-21T07:52:54.446Z'
                    hash: e0ed18f87c19936023aff20c07d9fcf9dcffb07d3a25ded7169ffd7c38f0ac6b
                    signature: TO48Es2e0jUIBSdUWbDcyIH4mgZ8vgNnonDclTAZasFZa8z4JF6Tq8ZpIFQo3w4Y/UJfS7bNkAzpMaoUvX5/PQDgd+uW7OJC6NUoG4EuHyYklUu6ubWPJBlvt/WqMqpH8G2oeA4eWoWpdYB4Xk+l4qKIjQnOHvuG7sK7hlmGMwAwNhJOA1uBMooLw1xSB7DEVjv705J1mgwT1cEINhShLmPIBbAOKJAsxrv4nDAd+FMcUyNlQQh0WFf2suAA1Ujli2hT0c6RLJXgFSgHFx1WW/xgblq/iAbVbxmlaD7HOa+kQ4IjrOChWEI/3hB2gk00RVdWpL2R90643Brstu9PAg==
                    signer_kid: rsa-32ed8c018a09371a
                    index: 6
                    path:
                    - 30f206edd6b1e8dc0185e06b8348a4eb9741e23b8cec43d52976cb22b7faa723
                    - d318cab9ea83495fe6f8b9c6d63627656dcdb53e1cac0b0c98228da81fee1bbb
                    - 6c28574a8c95a06d240984d33d50eb537976920de1ab47964bfc70250d5bd8e9
                    - 2c530a0b3c2e54a09482355f2e8f83d650fe93d1877d031b575f565d01ff7267
                    - 009a5aa116b613c2059313d329d16ed2a0d899e47b4088fd9b9871df144a34db
                    problems: []
                  - event_type: contract.release
                    created_at: '2026-12-21T07:52:54.482Z'
                    hash: e8aea2ed0e1c8590335743a315370e674ba1839e8c7a8aa380f626737cc55c57
                    signature: FmmxJ7lI4V1LDoNv5w8wf84tgeumkXbfRbXnJsHkM0OMDyF5heUau20VoK1CTLzAQcELFnW2WYtPNdDo6L3VNBLOA74Mods0cI1AQrvbEoAi0lPdMAJNZOhIgODsARrE2HdDgPrslS4JgE8lY7hfSNRe1Ewi7LcgW5jLirViLYehkV1tzGCSipL6OCns/pw7CyaGAQA1byfAVG9PrBnAdrYY/tPxphxQQZ07iW82UR1jo3iNfq/2Rfm3aVhMLqTovCvOkGOU3pbqm5mQlSNz0P1hWNQMHnucAiicmJVIrGbldrJFJDsdBxGX/TAa11Wxv0P39QR9A/OzXUlBZNBtIw==
                    signer_kid: rsa-32ed8c018a09371a
                    index: 7
                    path:
                    - b379af24fa71a02cf8294d17219319aab3214fc3a680d193ec12e9c5f1d92b7d
                    - d318cab9ea83495fe6f8b9c6d63627656dcdb53e1cac0b0c98228da81fee1bbb
                    - 6c28574a8c95a06d240984d33d50eb537976920de1ab47964bfc70250d5bd8e9
                    - 2c530a0b3c2e54a09482355f2e8f83d650fe93d1877d031b575f565d01ff7267
                    - 009a5aa116b613c2059313d329d16ed2a0d899e47b4088fd9b9871df144a34db
                    problems: []
                  - event_type: contract.release
                    created_at: '2026-12-21T07:52:54.505Z'
                    hash: a2244fcdee91a82f85fb1eb3d6b38a371079e8cffb6efef5ed8dd08a90a3a030
                    signature: RyLPdQ8imxrw5tDSQbeictz4QCP/uu7kNx0N4OXncT01V1+6DjVuTWK6o5sKEvVlSVOYkj6tMTpRtvCpwcedK547SMHE2B9wEg0Lg1mE7lgu/Qw2xQdw6/2jUp6YyaEnIiXh0X61N2Jj0hMM4ztQhgZiTyiyTPy2w/GcsSjP2oYrjHZ/bWpaCCiHN713JffnoTxunZrhotLm1oheIGjKxljJq7Nb/+S6uSEI3TKRjlTEuePrw7F5xs3JNjNy2DMJPIXWVgIJntZY71XVwGULyX1gBxG5rSi1SkDD8JoYUka0vdP3rW0DKCAXtCy5ZDK03A6I2MKyjmtxwwvKKoNhXg==
                    signer_kid: rsa-32ed8c018a09371a
                    index: 8
                    path:
                    - 4cc580e6195befe5a28f2468d9f336b1cd83df0c827a6f0ff577ff1833b8337a
                    - 5f6575db50579a6940781850855a1e5c9420f2033a6875fdaa9ff3424deea4d0
                    - 1e7c71240e303267e63144552d5be3343a7bb9f5be0310ab8a7d10bec1671169
                    - abb806d7f58f32766d34c919dd2c1b5b5f503451d378069f7a9743dd6c2b07ff
                    - 009a5aa116b613c2059313d329d16ed2a0d899e47b4088fd9b9871df144a34db
                    problems: []
                  files:
                  - 44134253f770df819d3a91321a3caf0e815f1c9829f83ef38b929b15f0420848
                  problems: []
        '400':
          $ref: '#/components/responses/Invalid'
        '404':
          $ref: '#/components/responses/NotFound'
        '500':
          $ref: '#/components/responses/Failure'
        '503':
          $ref: '#/components/responses/Unavailable'
  /admin/provision-tenant:
    post:
      operationId: provision_tenant
      tags:
      - Licensed operators
      summary: Make a tenant with a service key, which is shown this once
      description: 'Roles: `platform`.'
      security:
      - platformKey:
        - platform
      - clientCertificate:
        - platform
      parameters:
      - $ref: '#/components/parameters/IdempotencyKey'
      requestBody:
        description: At most 1,048,576 bytes.
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/NewTenant'
            example:
              tenantId: acme-settlement-shop
              name: Corner Shop
      responses:
        '201':
          description: Created
          headers:
            X-Request-Id:
              $ref: '#/components/headers/X-Request-Id'
            Idempotent-Replayed:
              $ref: '#/components/headers/Idempotent-Replayed'
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ProvisionedSuccess'
              example:
                success: true
                data:
                  tenantId: acme-settlement-shop
                  name: Corner Shop
                  keyId: key_8e25514fe1225130
                  ledgerApiKey: YOUR_KEY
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
  /agent/hitl/override:
    post:
      operationId: override_review
      tags:
      - Licensed operators
      summary: Approve or reject a verified proof, whatever its verdict so far
      description: 'Roles: `platform`.'
      security:
      - platformKey:
        - platform
      - clientCertificate:
        - platform
      parameters:
      - $ref: '#/components/parameters/IdempotencyKey'
      requestBody:
        description: At most 1,048,576 bytes.
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/Override'
            example:
              contractId: AGENT-EEDLGPLC
              tenantId: acme-settlement
              decision: APPROVE
              reason: Reviewed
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
                $ref: '#/components/schemas/OverriddenSuccess'
              example:
                success: true
                data:
                  contractId: AGENT-EEDLGPLC
                  state: PROOF_SUBMITTED
                  reviewStatus: HITL_APPROVED
                  hitlRequired: false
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
  /licensee/arbitration:
    post:
      operationId: arbitrate_dispute
      tags:
      - Licensed operators
      summary: 'End a dispute: release an amount to the payee, and refund the rest'
      description: 'Roles: `platform`.'
      security:
      - platformKey:
        - platform
      - clientCertificate:
        - platform
      parameters:
      - $ref: '#/components/parameters/IdempotencyKey'
      requestBody:
        description: At most 1,048,576 bytes.
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/Arbitration'
            example:
              contractId: LEDGER-1DG6Q3KO
              tenantId: acme-settlement
              releaseAmount: 600
              reason: Two of three parts arrived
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
                $ref: '#/components/schemas/MovedContractSuccess'
              example:
                success: true
                data:
                  id: ctr_bdc3af265238173f1221
                  contractId: LEDGER-1DG6Q3KO
                  state: FUNDS_RELEASED
                  partyAId: client-12
                  partyBId: studio-7
                  currency: USD
                  escrowAmount: 900
                  fundedAmount: 900
                  releasedAmount: 600
                  refundedAmount: 300
                  platformFeeAmount: 0
                  feeBasisPoints: 0
                  isRevenueEnabled: false
                  isMicroTask: false
                  milestones: []
                  metadata: {}
                  policyId: null
                  policyParams: null
                  proofString: null
                  reviewStatus: null
                  reviewReason: null
                  checkoutSessionId: null
                  checkoutUrl: null
                  templateId: null
                  buyerEmail: null
                  createdAt: '2026-12-21T07:52:54.585Z'
                  updatedAt: '2026-12-21T07:52:54.793Z'
                  operationId: op_c5589351a7707385fe65
                  journalIds:
                  - jrn_6d1f0bde04ec4bb89e78
                  - jrn_1530f701cafc765f7398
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
    ledgerKey:
      type: apiKey
      in: header
      name: x-ledger-api-key
      description: A tenant's key. This API does not read `Authorization`.
    platformKey:
      type: apiKey
      in: header
      name: x-flomisma-api-key
      description: A key with the role `platform`.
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
            $ref: '#/components/schemas/SettlementError'
          example:
            success: false
            error: reference_id is 7; send a string
            code: VALIDATION_ERROR
    Unauthenticated:
      description: No credential, or an unknown one.
      headers:
        X-Request-Id:
          $ref: '#/components/headers/X-Request-Id'
      content:
        application/json:
          schema:
            $ref: '#/components/schemas/SettlementError'
          example:
            success: false
            error: send your key in the header x-ledger-api-key
            code: NOT_AUTHORIZED
    Forbidden:
      description: The credential's role or tenant may not do this.
      headers:
        X-Request-Id:
          $ref: '#/components/headers/X-Request-Id'
      content:
        application/json:
          schema:
            $ref: '#/components/schemas/SettlementError'
          example:
            success: false
            error: the role auditor may not call this route; that takes the role service
            code: NOT_AUTHORIZED
    NotFound:
      description: No such id in this tenant.
      headers:
        X-Request-Id:
          $ref: '#/components/headers/X-Request-Id'
      content:
        application/json:
          schema:
            $ref: '#/components/schemas/SettlementError'
          example:
            success: false
            error: there is no contract LEDGER-ABCD1234
            code: NOT_FOUND
    Refused:
      description: The state of the books forbids it, or the idempotency key is used.
      headers:
        X-Request-Id:
          $ref: '#/components/headers/X-Request-Id'
      content:
        application/json:
          schema:
            $ref: '#/components/schemas/SettlementError'
          example:
            success: false
            error: Idempotency-Key first-reference_id was already used for a different request; repeat
              that request exactly, or use a new one
            code: IDEMPOTENCY_CONFLICT
    TooLarge:
      description: The request is over a limit.
      headers:
        X-Request-Id:
          $ref: '#/components/headers/X-Request-Id'
      content:
        application/json:
          schema:
            $ref: '#/components/schemas/SettlementError'
          example:
            success: false
            error: the body is larger than this route's limit of 1,048,576 bytes
            code: PAYLOAD_TOO_LARGE
    Failure:
      description: A fault in the service. `SIGNING_FAILURE` wrote nothing.
      headers:
        X-Request-Id:
          $ref: '#/components/headers/X-Request-Id'
      content:
        application/json:
          schema:
            $ref: '#/components/schemas/SettlementError'
          example:
            success: false
            error: something went wrong on our side; the log has it under 7e94759e01044d35866e1f99506db75c
            code: INTERNAL_ERROR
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
            $ref: '#/components/schemas/SettlementError'
          example:
            success: false
            error: the store did not answer
            code: UNAVAILABLE
  schemas:
    Arbitration:
      type: object
      properties:
        tenantId:
          type: string
          minLength: 1
          maxLength: 64
        contractId:
          type: string
          minLength: 1
          maxLength: 200
        reason:
          type: string
          minLength: 1
          maxLength: 2000
        releaseAmount:
          type: number
          minimum: 0
        idempotencyKey:
          description: The same as the header `Idempotency-Key`.
          type: string
          minLength: 1
          maxLength: 255
      required:
      - tenantId
      - contractId
      - reason
      - releaseAmount
      additionalProperties: false
    Calculation:
      type: object
      properties:
        tenantId:
          type:
          - string
          - 'null'
          minLength: 1
          maxLength: 200
        feeBasisPoints:
          description: The fee, in hundredths of a percent.
          type:
          - integer
          - 'null'
          maximum: 10000
          minimum: 0
        isRevenueEnabled:
          description: False waives the fee.
          type:
          - boolean
          - 'null'
        isMicroTask:
          description: Unless false, a USD amount under 10 pays a flat 0.15.
          type:
          - boolean
          - 'null'
        amount:
          type: number
          exclusiveMinimum: 0
        currency:
          type: string
          examples:
          - USD
          default: USD
        contractId:
          type:
          - string
          - 'null'
          minLength: 1
          maxLength: 200
        settlementMethod:
          type:
          - string
          - 'null'
          minLength: 1
          maxLength: 200
        partyAId:
          description: The payer.
          type:
          - string
          - 'null'
          minLength: 1
          maxLength: 200
        partyBId:
          description: The payee.
          type:
          - string
          - 'null'
          minLength: 1
          maxLength: 200
        idempotencyKey:
          description: The same as the header `Idempotency-Key`.
          type: string
          minLength: 1
          maxLength: 255
      required:
      - amount
      additionalProperties: false
    CheckoutView:
      type: object
      properties:
        id:
          type: string
        contractId:
          type: string
        state:
          type: string
          enum:
          - DRAFT
          - ESCROW_FUNDED
          - PROOF_SUBMITTED
          - PARTIALLY_RELEASED
          - DISPUTED
          - FUNDS_RELEASED
          - REFUNDED
          - CANCELLED
        escrowAmount:
          description: In major units.
          type: number
        currency:
          type: string
        checkoutSessionId:
          type: string
        checkoutUrl:
          type:
          - string
          - 'null'
      required:
      - id
      - contractId
      - state
      - escrowAmount
      - currency
      - checkoutSessionId
    CheckoutViewSuccess:
      type: object
      properties:
        success:
          const: true
          type: boolean
        data:
          $ref: '#/components/schemas/CheckoutView'
      required:
      - success
      - data
    ContractView:
      type: object
      properties:
        id:
          type: string
        contractId:
          type: string
        state:
          type: string
          enum:
          - DRAFT
          - ESCROW_FUNDED
          - PROOF_SUBMITTED
          - PARTIALLY_RELEASED
          - DISPUTED
          - FUNDS_RELEASED
          - REFUNDED
          - CANCELLED
        partyAId:
          description: The payer.
          type: string
        partyBId:
          description: The payee.
          type: string
        currency:
          type: string
        escrowAmount:
          description: In major units.
          type: number
        fundedAmount:
          type: number
        releasedAmount:
          type: number
        refundedAmount:
          type: number
        platformFeeAmount:
          type: number
        feeBasisPoints:
          description: The fee, in hundredths of a percent.
          type: integer
        isRevenueEnabled:
          description: False waives the fee.
          type: boolean
        isMicroTask:
          description: Unless false, a USD amount under 10 pays a flat 0.15.
          type: boolean
        milestones:
          type: array
          items:
            $ref: '#/components/schemas/MilestoneView'
        metadata:
          type: object
          additionalProperties: true
        policyId:
          type:
          - string
          - 'null'
        policyParams:
          type:
          - object
          - 'null'
          additionalProperties: true
        proofString:
          description: '`json:sha256:` and the SHA-256 of the payload''s RFC 8785 form, in hex.'
          type:
          - string
          - 'null'
        reviewStatus:
          anyOf:
          - type: string
            enum:
            - AUTO_RELEASE_ELIGIBLE
            - REJECTED
            - HITL_REQUIRED
            - HITL_APPROVED
            - HITL_REJECTED
          - type: 'null'
        reviewReason:
          type:
          - string
          - 'null'
        checkoutSessionId:
          type:
          - string
          - 'null'
        checkoutUrl:
          type:
          - string
          - 'null'
        templateId:
          type:
          - string
          - 'null'
        buyerEmail:
          type:
          - string
          - 'null'
        createdAt:
          type: string
        updatedAt:
          type: string
      required:
      - id
      - contractId
      - state
      - partyAId
      - partyBId
      - currency
      - escrowAmount
      - fundedAmount
      - releasedAmount
      - refundedAmount
      - platformFeeAmount
      - feeBasisPoints
      - isRevenueEnabled
      - isMicroTask
      - milestones
      - metadata
      - policyId
      - policyParams
      - proofString
      - reviewStatus
      - reviewReason
      - checkoutSessionId
      - checkoutUrl
      - templateId
      - buyerEmail
      - createdAt
      - updatedAt
    ContractViewPage:
      type: object
      properties:
        success:
          const: true
          type: boolean
        data:
          type: array
          items:
            $ref: '#/components/schemas/ContractView'
        nextCursor:
          description: Send it as `cursor` for the next page. Null at the end.
          type:
          - string
          - 'null'
      required:
      - success
      - data
      - nextCursor
    ContractViewSuccess:
      type: object
      properties:
        success:
          const: true
          type: boolean
        data:
          $ref: '#/components/schemas/ContractView'
      required:
      - success
      - data
    ContractWithHistory:
      type: object
      properties:
        id:
          type: string
        contractId:
          type: string
        state:
          type: string
          enum:
          - DRAFT
          - ESCROW_FUNDED
          - PROOF_SUBMITTED
          - PARTIALLY_RELEASED
          - DISPUTED
          - FUNDS_RELEASED
          - REFUNDED
          - CANCELLED
        partyAId:
          description: The payer.
          type: string
        partyBId:
          description: The payee.
          type: string
        currency:
          type: string
        escrowAmount:
          description: In major units.
          type: number
        fundedAmount:
          type: number
        releasedAmount:
          type: number
        refundedAmount:
          type: number
        platformFeeAmount:
          type: number
        feeBasisPoints:
          description: The fee, in hundredths of a percent.
          type: integer
        isRevenueEnabled:
          description: False waives the fee.
          type: boolean
        isMicroTask:
          description: Unless false, a USD amount under 10 pays a flat 0.15.
          type: boolean
        milestones:
          type: array
          items:
            $ref: '#/components/schemas/MilestoneView'
        metadata:
          type: object
          additionalProperties: true
        policyId:
          type:
          - string
          - 'null'
        policyParams:
          type:
          - object
          - 'null'
          additionalProperties: true
        proofString:
          description: '`json:sha256:` and the SHA-256 of the payload''s RFC 8785 form, in hex.'
          type:
          - string
          - 'null'
        reviewStatus:
          anyOf:
          - type: string
            enum:
            - AUTO_RELEASE_ELIGIBLE
            - REJECTED
            - HITL_REQUIRED
            - HITL_APPROVED
            - HITL_REJECTED
          - type: 'null'
        reviewReason:
          type:
          - string
          - 'null'
        checkoutSessionId:
          type:
          - string
          - 'null'
        checkoutUrl:
          type:
          - string
          - 'null'
        templateId:
          type:
          - string
          - 'null'
        buyerEmail:
          type:
          - string
          - 'null'
        createdAt:
          type: string
        updatedAt:
          type: string
        history:
          type: array
          items:
            $ref: '#/components/schemas/StepView'
      required:
      - id
      - contractId
      - state
      - partyAId
      - partyBId
      - currency
      - escrowAmount
      - fundedAmount
      - releasedAmount
      - refundedAmount
      - platformFeeAmount
      - feeBasisPoints
      - isRevenueEnabled
      - isMicroTask
      - milestones
      - metadata
      - policyId
      - policyParams
      - proofString
      - reviewStatus
      - reviewReason
      - checkoutSessionId
      - checkoutUrl
      - templateId
      - buyerEmail
      - createdAt
      - updatedAt
      - history
    ContractWithHistorySuccess:
      type: object
      properties:
        success:
          const: true
          type: boolean
        data:
          $ref: '#/components/schemas/ContractWithHistory'
      required:
      - success
      - data
    EntryView:
      type: object
      properties:
        entryId:
          type: string
        debit_account:
          type: string
        credit_account:
          type: string
        transaction_type:
          type: string
        amount:
          type: number
        currency:
          type: string
        reference_id:
          type:
          - string
          - 'null'
        metadata_json:
          type: object
          additionalProperties: true
        createdAt:
          type: string
        snapshot:
          $ref: '#/components/schemas/Snapshot'
      required:
      - entryId
      - debit_account
      - credit_account
      - transaction_type
      - amount
      - currency
      - reference_id
      - metadata_json
      - createdAt
      - snapshot
    EntryViewPage:
      type: object
      properties:
        success:
          const: true
          type: boolean
        data:
          type: array
          items:
            $ref: '#/components/schemas/EntryView'
        nextCursor:
          description: Send it as `cursor` for the next page. Null at the end.
          type:
          - string
          - 'null'
      required:
      - success
      - data
      - nextCursor
    EntryViewSuccess:
      type: object
      properties:
        success:
          const: true
          type: boolean
        data:
          $ref: '#/components/schemas/EntryView'
      required:
      - success
      - data
    Funding:
      type: object
      properties:
        tenantId:
          type:
          - string
          - 'null'
          minLength: 1
          maxLength: 200
        contractId:
          type:
          - string
          - 'null'
          minLength: 1
          maxLength: 200
        checkoutSessionId:
          type:
          - string
          - 'null'
          minLength: 1
          maxLength: 200
        amount:
          type:
          - number
          - 'null'
          exclusiveMinimum: 0
        paymentReference:
          type:
          - string
          - 'null'
          minLength: 1
          maxLength: 200
        idempotencyKey:
          description: The same as the header `Idempotency-Key`.
          type: string
          minLength: 1
          maxLength: 255
      additionalProperties: false
    MilestoneView:
      type: object
      properties:
        id:
          type: string
        title:
          type: string
        amount:
          type:
          - number
          - 'null'
        completed:
          type: boolean
        completedAt:
          type:
          - string
          - 'null'
        releasedAmount:
          type:
          - number
          - 'null'
      required:
      - id
      - title
      - amount
      - completed
      - completedAt
      - releasedAmount
    MovedContract:
      type: object
      properties:
        id:
          type: string
        contractId:
          type: string
        state:
          type: string
          enum:
          - DRAFT
          - ESCROW_FUNDED
          - PROOF_SUBMITTED
          - PARTIALLY_RELEASED
          - DISPUTED
          - FUNDS_RELEASED
          - REFUNDED
          - CANCELLED
        partyAId:
          description: The payer.
          type: string
        partyBId:
          description: The payee.
          type: string
        currency:
          type: string
        escrowAmount:
          description: In major units.
          type: number
        fundedAmount:
          type: number
        releasedAmount:
          type: number
        refundedAmount:
          type: number
        platformFeeAmount:
          type: number
        feeBasisPoints:
          description: The fee, in hundredths of a percent.
          type: integer
        isRevenueEnabled:
          description: False waives the fee.
          type: boolean
        isMicroTask:
          description: Unless false, a USD amount under 10 pays a flat 0.15.
          type: boolean
        milestones:
          type: array
          items:
            $ref: '#/components/schemas/MilestoneView'
        metadata:
          type: object
          additionalProperties: true
        policyId:
          type:
          - string
          - 'null'
        policyParams:
          type:
          - object
          - 'null'
          additionalProperties: true
        proofString:
          description: '`json:sha256:` and the SHA-256 of the payload''s RFC 8785 form, in hex.'
          type:
          - string
          - 'null'
        reviewStatus:
          anyOf:
          - type: string
            enum:
            - AUTO_RELEASE_ELIGIBLE
            - REJECTED
            - HITL_REQUIRED
            - HITL_APPROVED
            - HITL_REJECTED
          - type: 'null'
        reviewReason:
          type:
          - string
          - 'null'
        checkoutSessionId:
          type:
          - string
          - 'null'
        checkoutUrl:
          type:
          - string
          - 'null'
        templateId:
          type:
          - string
          - 'null'
        buyerEmail:
          type:
          - string
          - 'null'
        createdAt:
          type: string
        updatedAt:
          type: string
        operationId:
          type: string
        journalIds:
          type: array
          items:
            type: string
      required:
      - id
      - contractId
      - state
      - partyAId
      - partyBId
      - currency
      - escrowAmount
      - fundedAmount
      - releasedAmount
      - refundedAmount
      - platformFeeAmount
      - feeBasisPoints
      - isRevenueEnabled
      - isMicroTask
      - milestones
      - metadata
      - policyId
      - policyParams
      - proofString
      - reviewStatus
      - reviewReason
      - checkoutSessionId
      - checkoutUrl
      - templateId
      - buyerEmail
      - createdAt
      - updatedAt
      - operationId
      - journalIds
    MovedContractSuccess:
      type: object
      properties:
        success:
          const: true
          type: boolean
        data:
          $ref: '#/components/schemas/MovedContract'
      required:
      - success
      - data
    NewCheckout:
      type: object
      properties:
        tenantId:
          type:
          - string
          - 'null'
          minLength: 1
          maxLength: 200
        feeBasisPoints:
          description: The fee, in hundredths of a percent.
          type:
          - integer
          - 'null'
          maximum: 10000
          minimum: 0
        isRevenueEnabled:
          description: False waives the fee.
          type:
          - boolean
          - 'null'
        isMicroTask:
          description: Unless false, a USD amount under 10 pays a flat 0.15.
          type:
          - boolean
          - 'null'
        escrowAmount:
          description: In major units.
          type: number
          exclusiveMinimum: 0
        currency:
          type: string
          examples:
          - USD
          default: USD
        metadata:
          type: object
          additionalProperties: true
        templateId:
          type: string
          minLength: 1
          maxLength: 200
        buyerEmail:
          type:
          - string
          - 'null'
          format: email
          maxLength: 254
        partyAId:
          description: The payer.
          type: string
          minLength: 1
          maxLength: 200
          default: buyer
        partyBId:
          description: The payee.
          type:
          - string
          - 'null'
          minLength: 1
          maxLength: 200
        successUrl:
          type:
          - string
          - 'null'
          format: uri
          maxLength: 2000
        cancelUrl:
          type:
          - string
          - 'null'
          format: uri
          maxLength: 2000
        idempotencyKey:
          description: The same as the header `Idempotency-Key`.
          type: string
          minLength: 1
          maxLength: 255
      required:
      - escrowAmount
      - templateId
      additionalProperties: false
    NewContract:
      type: object
      properties:
        tenantId:
          type:
          - string
          - 'null'
          minLength: 1
          maxLength: 200
        feeBasisPoints:
          description: The fee, in hundredths of a percent.
          type:
          - integer
          - 'null'
          maximum: 10000
          minimum: 0
        isRevenueEnabled:
          description: False waives the fee.
          type:
          - boolean
          - 'null'
        isMicroTask:
          description: Unless false, a USD amount under 10 pays a flat 0.15.
          type:
          - boolean
          - 'null'
        escrowAmount:
          description: In major units.
          type: number
          exclusiveMinimum: 0
        currency:
          type: string
          examples:
          - USD
          default: USD
        metadata:
          type: object
          additionalProperties: true
        partyAId:
          description: The payer.
          type: string
          minLength: 1
          maxLength: 200
        partyBId:
          description: The payee.
          type: string
          minLength: 1
          maxLength: 200
        milestones:
          type:
          - array
          - 'null'
          items:
            $ref: '#/components/schemas/NewMilestone'
          maxItems: 200
        idempotencyKey:
          description: The same as the header `Idempotency-Key`.
          type: string
          minLength: 1
          maxLength: 255
      required:
      - escrowAmount
      - partyAId
      - partyBId
      additionalProperties: false
    NewEntry:
      type: object
      properties:
        tenantId:
          type:
          - string
          - 'null'
          minLength: 1
          maxLength: 200
        debit_account:
          type: string
          minLength: 1
          maxLength: 220
        credit_account:
          type: string
          minLength: 1
          maxLength: 220
        transaction_type:
          type: string
          minLength: 1
          maxLength: 200
        amount:
          type: number
          exclusiveMinimum: 0
        currency:
          type: string
          examples:
          - USD
          default: USD
        reference_id:
          type:
          - string
          - 'null'
          minLength: 1
          maxLength: 200
        metadata_json:
          type: object
          additionalProperties: true
        idempotencyKey:
          description: The same as the header `Idempotency-Key`.
          type: string
          minLength: 1
          maxLength: 255
      required:
      - debit_account
      - credit_account
      - transaction_type
      - amount
      additionalProperties: false
    NewMilestone:
      type: object
      properties:
        title:
          type: string
          minLength: 1
          maxLength: 2000
        amount:
          type:
          - number
          - 'null'
          exclusiveMinimum: 0
      required:
      - title
      additionalProperties: false
    NewProof:
      type: object
      properties:
        tenantId:
          type:
          - string
          - 'null'
          minLength: 1
          maxLength: 200
        contractId:
          type: string
          minLength: 1
          maxLength: 200
        proofString:
          description: '`json:sha256:` and the SHA-256 of the payload''s RFC 8785 form, in hex.'
          type: string
          pattern: ^json:sha256:[0-9a-fA-F]{64}$
        payload: {}
        idempotencyKey:
          description: The same as the header `Idempotency-Key`.
          type: string
          minLength: 1
          maxLength: 255
      required:
      - contractId
      - proofString
      - payload
      additionalProperties: false
    NewRelease:
      type: object
      properties:
        tenantId:
          type:
          - string
          - 'null'
          minLength: 1
          maxLength: 200
        reason:
          type:
          - string
          - 'null'
          minLength: 1
          maxLength: 2000
        releaseType:
          enum:
          - FULL
          - PARTIAL
          - MILESTONE
          type: string
        amount:
          type:
          - number
          - 'null'
          exclusiveMinimum: 0
        milestoneId:
          type:
          - string
          - 'null'
          minLength: 1
          maxLength: 200
        idempotencyKey:
          description: The same as the header `Idempotency-Key`.
          type: string
          minLength: 1
          maxLength: 255
      required:
      - releaseType
      additionalProperties: false
    NewTask:
      type: object
      properties:
        tenantId:
          type:
          - string
          - 'null'
          minLength: 1
          maxLength: 200
        feeBasisPoints:
          description: The fee, in hundredths of a percent.
          type:
          - integer
          - 'null'
          maximum: 10000
          minimum: 0
        isRevenueEnabled:
          description: False waives the fee.
          type:
          - boolean
          - 'null'
        isMicroTask:
          description: Unless false, a USD amount under 10 pays a flat 0.15.
          type:
          - boolean
          - 'null'
        escrowAmount:
          description: In major units.
          type: number
          exclusiveMinimum: 0
        currency:
          type: string
          examples:
          - USD
          default: USD
        metadata:
          type: object
          additionalProperties: true
        partyAId:
          description: The payer.
          type: string
          minLength: 1
          maxLength: 200
        partyBId:
          description: The payee.
          type: string
          minLength: 1
          maxLength: 200
        policyId:
          type: string
          enum:
          - minimum_rows_v1
          - json_schema_v1
          - exact_hash_v1
          - manual_review_v1
        policyParams:
          type: object
          additionalProperties: true
        idempotencyKey:
          description: The same as the header `Idempotency-Key`.
          type: string
          minLength: 1
          maxLength: 255
      required:
      - escrowAmount
      - partyAId
      - partyBId
      - policyId
      additionalProperties: false
    NewTenant:
      type: object
      properties:
        tenantId:
          type: string
          minLength: 1
          maxLength: 64
        name:
          type: string
          minLength: 1
          maxLength: 2000
        idempotencyKey:
          description: The same as the header `Idempotency-Key`.
          type: string
          minLength: 1
          maxLength: 255
      required:
      - tenantId
      - name
      additionalProperties: false
    OfTask:
      type: object
      properties:
        tenantId:
          type:
          - string
          - 'null'
          minLength: 1
          maxLength: 200
        contractId:
          type: string
          minLength: 1
          maxLength: 200
        idempotencyKey:
          description: The same as the header `Idempotency-Key`.
          type: string
          minLength: 1
          maxLength: 255
      required:
      - contractId
      additionalProperties: false
    Overridden:
      type: object
      properties:
        contractId:
          type: string
        state:
          type: string
          enum:
          - DRAFT
          - ESCROW_FUNDED
          - PROOF_SUBMITTED
          - PARTIALLY_RELEASED
          - DISPUTED
          - FUNDS_RELEASED
          - REFUNDED
          - CANCELLED
        reviewStatus:
          type: string
          enum:
          - AUTO_RELEASE_ELIGIBLE
          - REJECTED
          - HITL_REQUIRED
          - HITL_APPROVED
          - HITL_REJECTED
        hitlRequired:
          const: false
          type: boolean
      required:
      - contractId
      - state
      - reviewStatus
      - hitlRequired
    OverriddenSuccess:
      type: object
      properties:
        success:
          const: true
          type: boolean
        data:
          $ref: '#/components/schemas/Overridden'
      required:
      - success
      - data
    Override:
      type: object
      properties:
        tenantId:
          type: string
          minLength: 1
          maxLength: 64
        contractId:
          type: string
          minLength: 1
          maxLength: 200
        reason:
          type: string
          minLength: 1
          maxLength: 2000
        decision:
          enum:
          - APPROVE
          - REJECT
          type: string
        proofString:
          description: '`json:sha256:` and the SHA-256 of the payload''s RFC 8785 form, in hex.'
          type:
          - string
          - 'null'
          pattern: ^json:sha256:[0-9a-fA-F]{64}$
        idempotencyKey:
          description: The same as the header `Idempotency-Key`.
          type: string
          minLength: 1
          maxLength: 255
      required:
      - tenantId
      - contractId
      - reason
      - decision
      additionalProperties: false
    Preview:
      type: object
      properties:
        amount:
          type: number
        currency:
          type: string
        platformFeeAmount:
          type: number
        netSettlementAmount:
          type: number
        txRef:
          type: string
      required:
      - amount
      - currency
      - platformFeeAmount
      - netSettlementAmount
      - txRef
    PreviewSuccess:
      type: object
      properties:
        success:
          const: true
          type: boolean
        data:
          $ref: '#/components/schemas/Preview'
      required:
      - success
      - data
    PrintedView:
      type: object
      properties:
        contractId:
          type: string
        sizeBytes:
          type: integer
        sha256:
          type: string
        pages:
          type: integer
        undrawableCharacters:
          type: array
          items:
            type: string
      required:
      - contractId
      - sizeBytes
      - sha256
      - pages
      - undrawableCharacters
    PrintedViewSuccess:
      type: object
      properties:
        success:
          const: true
          type: boolean
        data:
          $ref: '#/components/schemas/PrintedView'
      required:
      - success
      - data
    Printing:
      type: object
      properties:
        tenantId:
          type:
          - string
          - 'null'
          minLength: 1
          maxLength: 200
        contractId:
          type: string
          minLength: 1
          maxLength: 200
        tenantName:
          type:
          - string
          - 'null'
          minLength: 1
          maxLength: 2000
        escrowAmount:
          description: In major units.
          type:
          - number
          - 'null'
          exclusiveMinimum: 0
        idempotencyKey:
          description: The same as the header `Idempotency-Key`.
          type: string
          minLength: 1
          maxLength: 255
      required:
      - contractId
      additionalProperties: false
    ProofTaken:
      type: object
      properties:
        success:
          const: true
          type: boolean
        contractId:
          type: string
        state:
          type: string
          enum:
          - DRAFT
          - ESCROW_FUNDED
          - PROOF_SUBMITTED
          - PARTIALLY_RELEASED
          - DISPUTED
          - FUNDS_RELEASED
          - REFUNDED
          - CANCELLED
        proofString:
          description: '`json:sha256:` and the SHA-256 of the payload''s RFC 8785 form, in hex.'
          type: string
      required:
      - success
      - contractId
      - state
      - proofString
    ProofView:
      type: object
      properties:
        contractId:
          type: string
        proofString:
          description: '`json:sha256:` and the SHA-256 of the payload''s RFC 8785 form, in hex.'
          type: string
        payload: {}
      required:
      - contractId
      - proofString
      - payload
    ProofViewSuccess:
      type: object
      properties:
        success:
          const: true
          type: boolean
        data:
          $ref: '#/components/schemas/ProofView'
      required:
      - success
      - data
    Provisioned:
      type: object
      properties:
        tenantId:
          type: string
        name:
          type: string
        keyId:
          type: string
        ledgerApiKey:
          type:
          - string
          - 'null'
      required:
      - tenantId
      - name
      - keyId
      - ledgerApiKey
    ProvisionedSuccess:
      type: object
      properties:
        success:
          const: true
          type: boolean
        data:
          $ref: '#/components/schemas/Provisioned'
      required:
      - success
      - data
    PublicCheckpoint:
      type: object
      properties:
        size:
          type: integer
        root:
          type: string
        note:
          type: string
      required:
      - size
      - root
      - note
    PublicEvent:
      type: object
      properties:
        event_type:
          type: string
        created_at:
          type: string
        hash:
          type: string
        signature:
          description: 'RSA PKCS #1 v1.5 over `hash`, in base64.'
          type: string
        signer_kid:
          description: Names a key of `GET /audit/signers`.
          type: string
        index:
          type:
          - integer
          - 'null'
        path:
          type: array
          items:
            type: string
        problems:
          type: array
          items:
            type: string
      required:
      - event_type
      - created_at
      - hash
      - signature
      - signer_kid
      - index
      - path
      - problems
    PublicReport:
      type: object
      properties:
        verified:
          type: boolean
        contractId:
          type:
          - string
          - 'null'
        state:
          anyOf:
          - type: string
            enum:
            - DRAFT
            - ESCROW_FUNDED
            - PROOF_SUBMITTED
            - PARTIALLY_RELEASED
            - DISPUTED
            - FUNDS_RELEASED
            - REFUNDED
            - CANCELLED
          - type: 'null'
        checkpoint:
          anyOf:
          - $ref: '#/components/schemas/PublicCheckpoint'
          - type: 'null'
        events:
          type: array
          items:
            $ref: '#/components/schemas/PublicEvent'
        files:
          type: array
          items:
            type: string
        problems:
          type: array
          items:
            type: string
      required:
      - verified
      - contractId
      - state
      - checkpoint
      - events
      - files
      - problems
    PublicReportSuccess:
      type: object
      properties:
        success:
          const: true
          type: boolean
        data:
          $ref: '#/components/schemas/PublicReport'
      required:
      - success
      - data
    Queued:
      type: object
      properties:
        success:
          const: true
          type: boolean
        contractId:
          type: string
        state:
          type: string
          enum:
          - DRAFT
          - ESCROW_FUNDED
          - PROOF_SUBMITTED
          - PARTIALLY_RELEASED
          - DISPUTED
          - FUNDS_RELEASED
          - REFUNDED
          - CANCELLED
        status:
          const: queued
          type: string
        reviewStatus:
          type: string
          enum:
          - AUTO_RELEASE_ELIGIBLE
          - REJECTED
          - HITL_REQUIRED
          - HITL_APPROVED
          - HITL_REJECTED
        hitlRequired:
          type: boolean
        reason:
          type: string
      required:
      - success
      - contractId
      - state
      - status
      - reviewStatus
      - hitlRequired
      - reason
    Refund:
      type: object
      properties:
        tenantId:
          type:
          - string
          - 'null'
          minLength: 1
          maxLength: 200
        reason:
          type:
          - string
          - 'null'
          minLength: 1
          maxLength: 2000
        paymentReference:
          type:
          - string
          - 'null'
          minLength: 1
          maxLength: 200
        idempotencyKey:
          description: The same as the header `Idempotency-Key`.
          type: string
          minLength: 1
          maxLength: 255
      additionalProperties: false
    ReleaseView:
      type: object
      properties:
        operationId:
          type: string
        contractId:
          type: string
        state:
          type: string
          enum:
          - DRAFT
          - ESCROW_FUNDED
          - PROOF_SUBMITTED
          - PARTIALLY_RELEASED
          - DISPUTED
          - FUNDS_RELEASED
          - REFUNDED
          - CANCELLED
        currency:
          type: string
        amount:
          type: number
        platformFeeAmount:
          type: number
        netSettlementAmount:
          type: number
        newReleased:
          type: number
        remainingAmount:
          type: number
        journalIds:
          type: array
          items:
            type: string
      required:
      - operationId
      - contractId
      - state
      - currency
      - amount
      - platformFeeAmount
      - netSettlementAmount
      - newReleased
      - remainingAmount
      - journalIds
    ReleaseViewSuccess:
      type: object
      properties:
        success:
          const: true
          type: boolean
        data:
          $ref: '#/components/schemas/ReleaseView'
      required:
      - success
      - data
    Settled:
      type: object
      properties:
        success:
          const: true
          type: boolean
        operationId:
          type: string
        contractId:
          type: string
        state:
          type: string
          enum:
          - DRAFT
          - ESCROW_FUNDED
          - PROOF_SUBMITTED
          - PARTIALLY_RELEASED
          - DISPUTED
          - FUNDS_RELEASED
          - REFUNDED
          - CANCELLED
        currency:
          type: string
        amount:
          type: number
        platformFeeAmount:
          type: number
        netSettlementAmount:
          type: number
        newReleased:
          type: number
        remainingAmount:
          type: number
        journalIds:
          type: array
          items:
            type: string
        settlementRail:
          const: off_chain_ledger
          type: string
      required:
      - success
      - operationId
      - contractId
      - state
      - currency
      - amount
      - platformFeeAmount
      - netSettlementAmount
      - newReleased
      - remainingAmount
      - journalIds
      - settlementRail
    SettlementError:
      type: object
      properties:
        success:
          const: false
          type: boolean
        error:
          type: string
        code:
          type: string
      required:
      - success
      - error
      - code
    Snapshot:
      type: object
      properties:
        hash:
          type: string
        prev_hash:
          description: The hash of the event before this one in its lane. Null for the first.
          type:
          - string
          - 'null'
        signature:
          description: 'RSA PKCS #1 v1.5 over `hash`, in base64.'
          type: string
        signer_kid:
          description: Names a key of `GET /audit/signers`.
          type: string
      required:
      - hash
      - prev_hash
      - signature
      - signer_kid
    StepView:
      type: object
      properties:
        operationId:
          type: string
        action:
          type: string
          enum:
          - create
          - fund
          - cancel
          - complete_milestone
          - release
          - submit_proof
          - verify
          - override
          - settle
          - dispute
          - refund
          - arbitrate
        state:
          type: string
          enum:
          - DRAFT
          - ESCROW_FUNDED
          - PROOF_SUBMITTED
          - PARTIALLY_RELEASED
          - DISPUTED
          - FUNDS_RELEASED
          - REFUNDED
          - CANCELLED
        at:
          type: string
        actor:
          type: string
        fundedAmount:
          type: number
        releasedAmount:
          type: number
        platformFeeAmount:
          type: number
        refundedAmount:
          type: number
        journalIds:
          type: array
          items:
            type: string
        milestoneId:
          type:
          - string
          - 'null'
        reviewStatus:
          anyOf:
          - type: string
            enum:
            - AUTO_RELEASE_ELIGIBLE
            - REJECTED
            - HITL_REQUIRED
            - HITL_APPROVED
            - HITL_REJECTED
          - type: 'null'
        reason:
          type:
          - string
          - 'null'
        paymentReference:
          type:
          - string
          - 'null'
      required:
      - operationId
      - action
      - state
      - at
      - actor
      - fundedAmount
      - releasedAmount
      - platformFeeAmount
      - refundedAmount
      - journalIds
      - milestoneId
      - reviewStatus
      - reason
      - paymentReference
    TaskCreated:
      type: object
      properties:
        success:
          const: true
          type: boolean
        contractId:
          type: string
        state:
          type: string
          enum:
          - DRAFT
          - ESCROW_FUNDED
          - PROOF_SUBMITTED
          - PARTIALLY_RELEASED
          - DISPUTED
          - FUNDS_RELEASED
          - REFUNDED
          - CANCELLED
        id:
          type: string
        escrowAmount:
          description: In major units.
          type: number
        currency:
          type: string
        policyId:
          type: string
        settlementRail:
          const: off_chain_ledger
          type: string
      required:
      - success
      - contractId
      - state
      - id
      - escrowAmount
      - currency
      - policyId
      - settlementRail
    Verification:
      type: object
      properties:
        tenantId:
          type:
          - string
          - 'null'
          minLength: 1
          maxLength: 200
        contractId:
          type: string
          minLength: 1
          maxLength: 200
        payload: {}
        idempotencyKey:
          description: The same as the header `Idempotency-Key`.
          type: string
          minLength: 1
          maxLength: 255
      required:
      - contractId
      additionalProperties: false
    WithReason:
      type: object
      properties:
        tenantId:
          type:
          - string
          - 'null'
          minLength: 1
          maxLength: 200
        reason:
          type:
          - string
          - 'null'
          minLength: 1
          maxLength: 2000
        idempotencyKey:
          description: The same as the header `Idempotency-Key`.
          type: string
          minLength: 1
          maxLength: 255
      additionalProperties: false
