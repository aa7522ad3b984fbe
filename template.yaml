AWSTemplateFormatVersion: "2010-09-09"
Transform: AWS::Serverless-2016-10-31
Description: Counterfoil, a double-entry ledger whose every change is signed.

Parameters:
  Environment:
    Description: The label of this deployment in exports.
    Type: String
    Default: prod
    AllowedPattern: "[a-z][a-z0-9-]{0,31}"
  ArchiveLockMode:
    Description: Under COMPLIANCE nobody can delete an export early, the account's root included.
    Type: String
    Default: COMPLIANCE
    AllowedValues: [COMPLIANCE, GOVERNANCE]
  ArchiveLockDays:
    Description: How long each export stays locked. Set 1 on a trial stack.
    Type: Number
    Default: 2557
    MinValue: 1
  RequestsPerSecond:
    Description: The API answers 429 beyond this rate. KMS signs 1,000 times a second by default.
    Type: Number
    Default: 500
    MinValue: 1
  LogDays:
    Description: How long logs are kept.
    Type: Number
    Default: 90
    AllowedValues: [7, 30, 90, 365, 731, 2557]
  AlarmEmail:
    Description: An address to subscribe to the alarms.
    Type: String
    Default: ""
  PublicUrl:
    Description: Where people reach the API, for links. By default, the address a request came to.
    Type: String
    Default: ""
  OidcIssuer:
    Description: The identity provider whose tokens are accepted beside keys.
    Type: String
    Default: ""
  OidcAudience:
    Description: The audience that its tokens must name.
    Type: String
    Default: ""
  OidcTenantClaim:
    Description: The claim that names a token's tenant.
    Type: String
    Default: tenant
  OidcRolesClaim:
    Description: The claim that lists a token's roles.
    Type: String
    Default: roles
  OidcRoleMap:
    Description: The provider's roles and ours, in place of the default map.
    Type: String
    Default: ""
  StripeApiBase:
    Description: Another address for Stripe's API.
    Type: String
    Default: ""
  WebhookAllowPrivate:
    Description: 1 lets webhooks go to private addresses and use http://.
    Type: String
    Default: "0"
    AllowedValues: ["0", "1"]
  WebhookHosts:
    Description: The only hosts that webhooks may go to, separated by commas. By default, any.
    Type: String
    Default: ""
  MtlsDomainName:
    Description: A second address for the API, which asks for a client certificate.
    Type: String
    Default: ""
  MtlsCertificateArn:
    Description: That domain's certificate in ACM.
    Type: String
    Default: ""
  MtlsTruststoreUri:
    Description: The s3:// address of a PEM file of the authorities that issue client certificates.
    Type: String
    Default: ""

Rules:
  OidcIsComplete:
    RuleCondition: !Not [!Equals [!Ref OidcIssuer, ""]]
    Assertions:
      - Assert: !Not [!Equals [!Ref OidcAudience, ""]]
        AssertDescription: OidcIssuer needs OidcAudience.
  MtlsIsComplete:
    RuleCondition: !Not [!Equals [!Ref MtlsDomainName, ""]]
    Assertions:
      - Assert: !Not [!Equals [!Ref MtlsCertificateArn, ""]]
        AssertDescription: MtlsDomainName needs MtlsCertificateArn.
      - Assert: !Not [!Equals [!Ref MtlsTruststoreUri, ""]]
        AssertDescription: MtlsDomainName needs MtlsTruststoreUri.

Conditions:
  HasAlarmEmail: !Not [!Equals [!Ref AlarmEmail, ""]]
  HasMtls: !And [!Not [!Equals [!Ref MtlsDomainName, ""]], !Not [!Equals [!Ref MtlsCertificateArn, ""]]]

Globals:
  Function:
    Runtime: python3.13
    Architectures: [x86_64]
    Handler: app.handler
    MemorySize: 1024
    Timeout: 29
    Layers: [!Ref CoreLayer]
    LoggingConfig:
      LogGroup: !Ref FunctionLogs
    Environment:
      Variables:
        COUNTERFOIL_STACK: !Ref AWS::StackName
        COUNTERFOIL_TABLE: !Ref Table
        COUNTERFOIL_EVENT_KEY: !GetAtt EventKey.Arn
        COUNTERFOIL_CHECKPOINT_KEY: !GetAtt CheckpointKey.Arn
        COUNTERFOIL_BLOBS_BUCKET: !Ref BlobsBucket
        COUNTERFOIL_ARCHIVE_BUCKET: !Ref ArchiveBucket
        COUNTERFOIL_SECRETS_PATH: !Sub /counterfoil/${AWS::StackName}
        # Spelled out, because the state machine refers to a function that has this variable.
        COUNTERFOIL_STATE_MACHINE: !Sub arn:${AWS::Partition}:states:${AWS::Region}:${AWS::AccountId}:stateMachine:${AWS::StackName}-jobs
        COUNTERFOIL_ENV: !Ref Environment
        COUNTERFOIL_PUBLIC_URL: !Ref PublicUrl
        COUNTERFOIL_MTLS: !If [HasMtls, "1", "0"]
        COUNTERFOIL_OIDC_ISSUER: !Ref OidcIssuer
        COUNTERFOIL_OIDC_AUDIENCE: !Ref OidcAudience
        COUNTERFOIL_OIDC_TENANT_CLAIM: !Ref OidcTenantClaim
        COUNTERFOIL_OIDC_ROLES_CLAIM: !Ref OidcRolesClaim
        COUNTERFOIL_OIDC_ROLE_MAP: !Ref OidcRoleMap
        COUNTERFOIL_STRIPE_API_BASE: !Ref StripeApiBase
        COUNTERFOIL_WEBHOOK_ALLOW_PRIVATE: !Ref WebhookAllowPrivate
        COUNTERFOIL_WEBHOOK_HOSTS: !Ref WebhookHosts

Resources:
  # ---- The books. Deleting the stack leaves all of these in place. ----

  Table:
    Type: AWS::DynamoDB::Table
    DeletionPolicy: Retain
    UpdateReplacePolicy: Retain
    Properties:
      BillingMode: PAY_PER_REQUEST
      KeySchema:
        - {AttributeName: pk, KeyType: HASH}
        - {AttributeName: sk, KeyType: RANGE}
      AttributeDefinitions:
        - {AttributeName: pk, AttributeType: S}
        - {AttributeName: sk, AttributeType: S}
      PointInTimeRecoverySpecification: {PointInTimeRecoveryEnabled: true}
      StreamSpecification: {StreamViewType: KEYS_ONLY}

  # `signers rotate` copies a key's tag to its successor, and the policies below go by the tag.
  EventKey:
    Type: AWS::KMS::Key
    DeletionPolicy: Retain
    UpdateReplacePolicy: Retain
    Properties:
      Description: Signs Counterfoil's events, proofs and manifests.
      KeySpec: RSA_2048
      KeyUsage: SIGN_VERIFY
      Tags: [{Key: "counterfoil:signs", Value: !Sub "${AWS::StackName}/events"}]

  CheckpointKey:
    Type: AWS::KMS::Key
    DeletionPolicy: Retain
    UpdateReplacePolicy: Retain
    Properties:
      Description: Signs Counterfoil's checkpoints.
      KeySpec: ECC_NIST_EDWARDS25519
      KeyUsage: SIGN_VERIFY
      Tags: [{Key: "counterfoil:signs", Value: !Sub "${AWS::StackName}/checkpoints"}]

  BlobsBucket:
    Type: AWS::S3::Bucket
    DeletionPolicy: Retain
    UpdateReplacePolicy: Retain
    Properties:
      BucketEncryption:
        ServerSideEncryptionConfiguration: [ServerSideEncryptionByDefault: {SSEAlgorithm: AES256}]
      PublicAccessBlockConfiguration:
        BlockPublicAcls: true
        BlockPublicPolicy: true
        IgnorePublicAcls: true
        RestrictPublicBuckets: true
      VersioningConfiguration: {Status: Enabled}
      LifecycleConfiguration:
        Rules:
          - Id: KeepOldVersionsAsLongAsTheTableDoes
            Status: Enabled
            NoncurrentVersionExpiration: {NoncurrentDays: 35}
            ExpiredObjectDeleteMarker: true
          - {Id: ClearWhatStoppedJobsLeft, Status: Enabled, Prefix: scratch/, ExpirationInDays: 7}
          - {Id: ClearWhatStoppedExportsLeft, Status: Enabled, Prefix: exports/, ExpirationInDays: 7}

  ArchiveBucket:
    Type: AWS::S3::Bucket
    DeletionPolicy: Retain
    UpdateReplacePolicy: Retain
    Properties:
      BucketEncryption:
        ServerSideEncryptionConfiguration: [ServerSideEncryptionByDefault: {SSEAlgorithm: AES256}]
      PublicAccessBlockConfiguration:
        BlockPublicAcls: true
        BlockPublicPolicy: true
        IgnorePublicAcls: true
        RestrictPublicBuckets: true
      VersioningConfiguration: {Status: Enabled}
      ObjectLockEnabled: true
      ObjectLockConfiguration:
        ObjectLockEnabled: Enabled
        Rule:
          DefaultRetention: {Mode: !Ref ArchiveLockMode, Days: !Ref ArchiveLockDays}
      LifecycleConfiguration:
        Rules:
          # The coldest class from which a download needs no restore first.
          - Id: MoveToColderStorage
            Status: Enabled
            Transitions: [{StorageClass: GLACIER_IR, TransitionInDays: 90}]
            AbortIncompleteMultipartUpload: {DaysAfterInitiation: 2}

  BlobsOnlyOverTls:
    Type: AWS::S3::BucketPolicy
    Properties:
      Bucket: !Ref BlobsBucket
      PolicyDocument:
        Version: "2012-10-17"
        Statement:
          - Effect: Deny
            Principal: "*"
            Action: s3:*
            Resource: [!GetAtt BlobsBucket.Arn, !Sub "${BlobsBucket.Arn}/*"]
            Condition: {Bool: {"aws:SecureTransport": "false"}}

  ArchiveOnlyOverTls:
    Type: AWS::S3::BucketPolicy
    Properties:
      Bucket: !Ref ArchiveBucket
      PolicyDocument:
        Version: "2012-10-17"
        Statement:
          - Effect: Deny
            Principal: "*"
            Action: s3:*
            Resource: [!GetAtt ArchiveBucket.Arn, !Sub "${ArchiveBucket.Arn}/*"]
            Condition: {Bool: {"aws:SecureTransport": "false"}}

  # ---- The API. It has no CORS: its own pages share its origin, and keys belong on servers. ----

  Api:
    Type: AWS::Serverless::HttpApi
    Properties:
      FailOnWarnings: true
      DefaultRouteSettings:
        ThrottlingRateLimit: !Ref RequestsPerSecond
        ThrottlingBurstLimit: !Ref RequestsPerSecond
      RouteSettings:
        # It needs no key, and each call costs a signature.
        GET /ready: {ThrottlingRateLimit: 2, ThrottlingBurstLimit: 10}
      AccessLogSettings:
        DestinationArn: !GetAtt AccessLogs.Arn
        Format: >-
          {"request_id": "$context.requestId", "time": "$context.requestTime",
          "domain": "$context.domainName", "route": "$context.routeKey",
          "status": "$context.status", "ms": "$context.responseLatency",
          "error": "$context.integrationErrorMessage"}

  # Browsers and Stripe have no certificate, so the API's own address stays open beside this one.
  MtlsDomain:
    Type: AWS::ApiGatewayV2::DomainName
    Condition: HasMtls
    Properties:
      DomainName: !Ref MtlsDomainName
      DomainNameConfigurations:
        - {CertificateArn: !Ref MtlsCertificateArn, EndpointType: REGIONAL, SecurityPolicy: TLS_1_2}
      MutualTlsAuthentication: {TruststoreUri: !Ref MtlsTruststoreUri}

  MtlsMapping:
    Type: AWS::ApiGatewayV2::ApiMapping
    Condition: HasMtls
    Properties:
      ApiId: !Ref Api
      DomainName: !Ref MtlsDomain
      Stage: !Ref Api.Stage

  # ---- Code. ----

  CoreLayer:
    Type: AWS::Serverless::LayerVersion
    Metadata: {BuildMethod: makefile, BuildArchitecture: x86_64}
    Properties:
      Description: Counterfoil, and what every function needs.
      ContentUri: layers
      CompatibleRuntimes: [python3.13]
      RetentionPolicy: Delete

  PdfLayer:
    Type: AWS::Serverless::LayerVersion
    Metadata: {BuildMethod: makefile, BuildArchitecture: x86_64}
    Properties:
      Description: reportlab and fonts.
      ContentUri: layers
      CompatibleRuntimes: [python3.13]
      RetentionPolicy: Delete

  OutsideLayer:
    Type: AWS::Serverless::LayerVersion
    Metadata: {BuildMethod: makefile, BuildArchitecture: x86_64}
    Properties:
      Description: Stripe's SDK and the statement readers.
      ContentUri: layers
      CompatibleRuntimes: [python3.13]
      RetentionPolicy: Delete

  # ---- One function for each group of routes. ----
  # An id may hold "/", so the gateway goes by the start of a path and the function reads the rest.

  PostingFunction:
    Type: AWS::Serverless::Function
    Metadata: {BuildMethod: makefile, ContextPath: functions}
    Properties:
      CodeUri: functions/posting
      Policies: [!Ref ReadBooks, !Ref WriteBooks, !Ref SignEvents]
      Events:
        Ledger: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: POST, Path: "/ledger/{proxy+}"}}
        Holds: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: POST, Path: /holds}}
        Hold: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: ANY, Path: "/holds/{proxy+}"}}

  BooksFunction:
    Type: AWS::Serverless::Function
    Metadata: {BuildMethod: makefile, ContextPath: functions}
    Properties:
      CodeUri: functions/books
      Policies: [!Ref ReadBooks, !Ref WriteBooks, !Ref SignEvents, !Ref SignCheckpoints, !Ref KeepDownloads, !Ref StartJobs]
      Events:
        Accounts: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: ANY, Path: /accounts}}
        Account: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: GET, Path: "/accounts/{proxy+}"}}
        Journals: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: GET, Path: /journals}}
        Journal: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: GET, Path: "/ledger/{proxy+}"}}
        Reports: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: GET, Path: "/reports/{proxy+}"}}
        Periods: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: GET, Path: /periods}}
        Close: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: POST, Path: /periods/close}}

  AuditFunction:
    Type: AWS::Serverless::Function
    Metadata: {BuildMethod: makefile, ContextPath: functions}
    Properties:
      CodeUri: functions/audit
      Policies: [!Ref ReadBooks, !Ref WriteBooks, !Ref SignEvents, !Ref SignCheckpoints, !Ref StartJobs]
      Events:
        Audit: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: ANY, Path: "/audit/{proxy+}"}}
        Proofs: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: GET, Path: /proofs}}
        Proof: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: ANY, Path: "/proofs/{proxy+}"}}
        ProofHealth: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: GET, Path: /health/proofs}}

  ExportsFunction:
    Type: AWS::Serverless::Function
    Metadata: {BuildMethod: makefile, ContextPath: functions}
    Properties:
      CodeUri: functions/exports
      Policies: [!Ref ReadBooks, !Ref WriteBooks, !Ref SignEvents, !Ref StartJobs, !Ref ReadArchive]
      Events:
        Exports: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: GET, Path: /exports}}
        Export: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: ANY, Path: "/exports/{proxy+}"}}

  InvoicesFunction:
    Type: AWS::Serverless::Function
    Metadata: {BuildMethod: makefile, ContextPath: functions}
    Properties:
      CodeUri: functions/invoices
      Layers: [!Ref PdfLayer]
      Policies: [!Ref ReadBooks, !Ref WriteBooks, !Ref SignEvents, !Ref SignCheckpoints, !Ref KeepFiles, !Ref StartJobs]
      Events:
        Invoices: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: ANY, Path: /invoices}}
        Invoice: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: GET, Path: "/invoices/{proxy+}"}}
        Settle: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: POST, Path: /settlement}}
        Settlement: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: GET, Path: "/settlement/{proxy+}"}}
        Profile: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: ANY, Path: /profile}}

  ReconciliationFunction:
    Type: AWS::Serverless::Function
    Metadata: {BuildMethod: makefile, ContextPath: functions}
    Properties:
      CodeUri: functions/reconciliation
      MemorySize: 2048
      Layers: [!Ref OutsideLayer]
      Policies: [!Ref ReadBooks, !Ref WriteBooks, !Ref SignEvents, !Ref KeepFiles, !Ref StartJobs]
      Events:
        Statements: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: ANY, Path: /statements}}
        Statement: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: GET, Path: "/statements/{proxy+}"}}
        Runs: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: ANY, Path: /reconcile}}
        Run: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: GET, Path: "/reconcile/{proxy+}"}}

  ProvidersFunction:
    Type: AWS::Serverless::Function
    Metadata: {BuildMethod: makefile, ContextPath: functions}
    Properties:
      CodeUri: functions/providers
      Layers: [!Ref OutsideLayer]
      Policies: [!Ref ReadBooks, !Ref WriteBooks, !Ref SignEvents, !Ref ReadSecrets, !Ref WriteSecrets]
      Events:
        Providers: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: ANY, Path: "/providers/{proxy+}"}}

  OperatorsFunction:
    Type: AWS::Serverless::Function
    Metadata: {BuildMethod: makefile, ContextPath: functions}
    Properties:
      CodeUri: functions/operators
      Policies: [!Ref ReadBooks, !Ref WriteBooks, !Ref SignEvents, !Ref SignCheckpoints, !Ref WriteSecrets]
      Events:
        Webhooks: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: ANY, Path: /webhooks}}
        Webhook: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: ANY, Path: "/webhooks/{proxy+}"}}
        Admin: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: POST, Path: "/admin/{proxy+}"}}

  EntriesFunction:
    Type: AWS::Serverless::Function
    Metadata: {BuildMethod: makefile, ContextPath: functions}
    Properties:
      CodeUri: functions/entries
      Policies: [!Ref ReadBooks, !Ref WriteBooks, !Ref SignEvents]
      Events:
        Entries: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: ANY, Path: /api/v1/ledger/entries}}
        Fees: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: POST, Path: /api/v1/ledger/calculate-settlement}}

  ContractsFunction:
    Type: AWS::Serverless::Function
    Metadata: {BuildMethod: makefile, ContextPath: functions}
    Properties:
      CodeUri: functions/contracts
      Policies: [!Ref ReadBooks, !Ref WriteBooks, !Ref SignEvents, !Ref KeepDownloads]
      Events:
        Contracts: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: ANY, Path: /api/v1/ledger/contracts}}
        Contract: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: ANY, Path: "/api/v1/ledger/contracts/{proxy+}"}}
        Fund: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: POST, Path: /api/v1/escrow/fund}}

  ContractInvoicesFunction:
    Type: AWS::Serverless::Function
    Metadata: {BuildMethod: makefile, ContextPath: functions}
    Properties:
      CodeUri: functions/contract_invoices
      Layers: [!Ref PdfLayer]
      Policies: [!Ref ReadBooks, !Ref WriteBooks, !Ref SignEvents, !Ref KeepFiles]
      Events:
        Print: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: POST, Path: /api/v1/ledger/invoices}}
        Download: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: GET, Path: "/api/v1/ledger/invoices/{proxy+}"}}

  AgentsFunction:
    Type: AWS::Serverless::Function
    Metadata: {BuildMethod: makefile, ContextPath: functions}
    Properties:
      CodeUri: functions/agents
      Policies: [!Ref ReadBooks, !Ref WriteBooks, !Ref SignEvents]
      Events:
        Agent: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: ANY, Path: "/api/v1/agent/{proxy+}"}}

  LicenseesFunction:
    Type: AWS::Serverless::Function
    Metadata: {BuildMethod: makefile, ContextPath: functions}
    Properties:
      CodeUri: functions/licensees
      Layers: [!Ref OutsideLayer]
      Policies: [!Ref ReadBooks, !Ref WriteBooks, !Ref SignEvents, !Ref ReadSecrets]
      Events:
        Licensee: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: POST, Path: "/api/v1/licensee/{proxy+}"}}
        Provision: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: POST, Path: /api/v1/admin/provision-tenant}}
        Override: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: POST, Path: /api/v1/agent/hitl/override}}

  BillingFunction:
    Type: AWS::Serverless::Function
    Metadata: {BuildMethod: makefile, ContextPath: functions}
    Properties:
      CodeUri: functions/billing
      Layers: [!Ref PdfLayer]
      Policies: [!Ref ReadBooks, !Ref WriteBooks, !Ref SignEvents, !Ref KeepFiles, !Ref KeepDownloads]
      Events:
        Billing: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: ANY, Path: "/billing/{proxy+}"}}

  VerifierFunction:
    Type: AWS::Serverless::Function
    Metadata: {BuildMethod: makefile, ContextPath: functions}
    Properties:
      CodeUri: functions/verifier
      Policies: [!Ref ReadBooks, !Ref WriteBooks, !Ref SignCheckpoints]
      Events:
        Verify: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: GET, Path: /api/v1/pipeline/verify}}
        Page: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: GET, Path: /verifier}}

  SiteFunction:
    Type: AWS::Serverless::Function
    Metadata: {BuildMethod: makefile, ContextPath: functions}
    Properties:
      CodeUri: functions/site
      Policies: [!Ref ReadBooks]
      Events:
        Docs: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: GET, Path: /docs}}
        DocsFiles: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: GET, Path: "/docs/{proxy+}"}}
        Documents: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: GET, Path: "/openapi/{proxy+}"}}
        Console: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: GET, Path: /console}}
        Assets: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: GET, Path: "/assets/{proxy+}"}}
        Caller: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: GET, Path: /me}}
        Currencies: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: GET, Path: /currencies}}
        EverythingElse: {Type: HttpApi, Properties: {ApiId: !Ref Api}}

  HealthFunction:
    Type: AWS::Serverless::Function
    Metadata: {BuildMethod: makefile, ContextPath: functions}
    Properties:
      CodeUri: functions/health
      Policies: [!Ref ReadBooks, !Ref SignEvents, !Ref ProbeBuckets]
      Events:
        Health: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: GET, Path: /health}}
        Ready: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: GET, Path: /ready}}

  # ---- Background work. ----

  SealerFunction:
    Type: AWS::Serverless::Function
    Metadata: {BuildMethod: makefile, ContextPath: functions}
    Properties:
      CodeUri: functions/sealer
      Timeout: 300
      Policies: [!Ref ReadBooks, !Ref WriteBooks, !Ref SignCheckpoints, !Ref StartJobs]
      Events:
        NewEvents:
          Type: DynamoDB
          Properties:
            Stream: !GetAtt Table.StreamArn
            StartingPosition: TRIM_HORIZON
            BatchSize: 1000
            MaximumBatchingWindowInSeconds: 1
            FilterCriteria:
              Filters: [Pattern: '{"dynamodb": {"Keys": {"sk": {"S": [{"prefix": "e#"}]}}}}']
            # The sweeper seals whatever is given up here.
            MaximumRetryAttempts: 3
            DestinationConfig:
              OnFailure: {Type: SQS, Destination: !GetAtt StreamDeadLetters.Arn}

  SchedulerFunction:
    Type: AWS::Serverless::Function
    Metadata: {BuildMethod: makefile, ContextPath: functions}
    Properties:
      CodeUri: functions/scheduler
      Timeout: 900
      Policies:
        - !Ref ReadBooks
        - !Ref WriteBooks
        - !Ref SignEvents
        - !Ref SignCheckpoints
        - !Ref KeepDownloads
        - !Ref ReadSecrets
        - !Ref StartJobs
      DeadLetterQueue: {Type: SQS, TargetArn: !GetAtt ScheduleDeadLetters.Arn}
      Events:
        Sweep:
          Type: Schedule
          Properties: {Schedule: rate(1 minute), Input: '{"duties": "sweep"}'}
        Daily:
          Type: Schedule
          Properties: {Schedule: "cron(15 2 * * ? *)", Input: '{"duties": "daily"}'}

  WorkerFunction:
    Type: AWS::Serverless::Function
    Metadata: {BuildMethod: makefile, ContextPath: functions}
    Properties:
      CodeUri: functions/worker
      MemorySize: 2048
      Timeout: 900
      Layers: [!Ref OutsideLayer]
      Policies:
        - !Ref ReadBooks
        - !Ref WriteBooks
        - !Ref SignEvents
        - !Ref SignCheckpoints
        - !Ref KeepFiles
        - !Ref KeepScratch
        - !Ref KeepArchive
        - !Ref ReadSecrets

  Jobs:
    Type: AWS::Serverless::StateMachine
    Properties:
      Name: !Sub ${AWS::StackName}-jobs
      Policies: [LambdaInvokePolicy: {FunctionName: !Ref WorkerFunction}]
      Definition:
        Comment: Runs a job of any kind. The job's place is in the table, so only ids pass here.
        StartAt: Work
        States:
          Work:
            Type: Task
            Resource: !GetAtt WorkerFunction.Arn
            Parameters: {action: work, tenant.$: $.tenant, job_id.$: $.job_id}
            ResultPath: $.outcome
            Retry: [{ErrorEquals: [States.ALL], IntervalSeconds: 2, BackoffRate: 3, MaxAttempts: 5}]
            Catch: [{ErrorEquals: [States.ALL], ResultPath: $.error, Next: MarkFailed}]
            Next: IsFinished
          IsFinished:
            Type: Choice
            Choices: [{Variable: $.outcome.finished, BooleanEquals: true, Next: Finished}]
            Default: Work
          Finished:
            Type: Succeed
          MarkFailed:
            Type: Task
            Resource: !GetAtt WorkerFunction.Arn
            Parameters: {action: fail, tenant.$: $.tenant, job_id.$: $.job_id}
            Retry: [{ErrorEquals: [States.ALL], IntervalSeconds: 2, BackoffRate: 3, MaxAttempts: 5}]
            Next: Failed
          Failed:
            Type: Fail
            Error: JobFailed

  StreamDeadLetters:
    Type: AWS::SQS::Queue
    Properties: {MessageRetentionPeriod: 1209600, SqsManagedSseEnabled: true}

  ScheduleDeadLetters:
    Type: AWS::SQS::Queue
    Properties: {MessageRetentionPeriod: 1209600, SqsManagedSseEnabled: true}

  # ---- What a function may do. None may scan the table, manage a key or delete an export. ----

  ReadBooks:
    Type: AWS::IAM::ManagedPolicy
    Properties:
      PolicyDocument:
        Version: "2012-10-17"
        Statement:
          - {Effect: Allow, Action: ["dynamodb:BatchGetItem", "dynamodb:Query"], Resource: !GetAtt Table.Arn}
          - {Effect: Allow, Action: "s3:GetObject", Resource: !Sub "${BlobsBucket.Arn}/records/*"}
          # Without this, S3 reports a missing object as a denial.
          - {Effect: Allow, Action: "s3:ListBucket", Resource: !GetAtt BlobsBucket.Arn}
          - Effect: Allow
            Action: kms:GetPublicKey
            Resource: !Sub arn:${AWS::Partition}:kms:${AWS::Region}:${AWS::AccountId}:key/*
            Condition: {StringLike: {"aws:ResourceTag/counterfoil:signs": !Sub "${AWS::StackName}/*"}}
          # A tag can take minutes to count, so the first keys are named too.
          - {Effect: Allow, Action: "kms:GetPublicKey", Resource: [!GetAtt EventKey.Arn, !GetAtt CheckpointKey.Arn]}

  WriteBooks:
    Type: AWS::IAM::ManagedPolicy
    Properties:
      PolicyDocument:
        Version: "2012-10-17"
        Statement:
          - Effect: Allow
            Action: ["dynamodb:ConditionCheckItem", "dynamodb:DeleteItem", "dynamodb:PutItem", "dynamodb:UpdateItem"]
            Resource: !GetAtt Table.Arn
          - {Effect: Allow, Action: "s3:PutObject", Resource: !Sub "${BlobsBucket.Arn}/records/*"}

  SignEvents:
    Type: AWS::IAM::ManagedPolicy
    Properties:
      PolicyDocument:
        Version: "2012-10-17"
        Statement:
          - {Effect: Allow, Action: "kms:Sign", Resource: !GetAtt EventKey.Arn}
          - Effect: Allow
            Action: kms:Sign
            Resource: !Sub arn:${AWS::Partition}:kms:${AWS::Region}:${AWS::AccountId}:key/*
            Condition: {StringEquals: {"aws:ResourceTag/counterfoil:signs": !Sub "${AWS::StackName}/events"}}

  SignCheckpoints:
    Type: AWS::IAM::ManagedPolicy
    Properties:
      PolicyDocument:
        Version: "2012-10-17"
        Statement:
          - {Effect: Allow, Action: "kms:Sign", Resource: !GetAtt CheckpointKey.Arn}
          - Effect: Allow
            Action: kms:Sign
            Resource: !Sub arn:${AWS::Partition}:kms:${AWS::Region}:${AWS::AccountId}:key/*
            Condition: {StringEquals: {"aws:ResourceTag/counterfoil:signs": !Sub "${AWS::StackName}/checkpoints"}}

  KeepFiles:
    Type: AWS::IAM::ManagedPolicy
    Properties:
      PolicyDocument:
        Version: "2012-10-17"
        Statement:
          - {Effect: Allow, Action: ["s3:GetObject", "s3:PutObject"], Resource: !Sub "${BlobsBucket.Arn}/files/*"}

  KeepDownloads:
    Type: AWS::IAM::ManagedPolicy
    Properties:
      PolicyDocument:
        Version: "2012-10-17"
        Statement:
          - Effect: Allow
            Action: ["s3:DeleteObject", "s3:GetObject", "s3:PutObject"]
            Resource: !Sub ${BlobsBucket.Arn}/downloads/*

  KeepScratch:
    Type: AWS::IAM::ManagedPolicy
    Properties:
      PolicyDocument:
        Version: "2012-10-17"
        Statement:
          - Effect: Allow
            Action: ["s3:DeleteObject", "s3:GetObject", "s3:PutObject"]
            Resource: [!Sub "${BlobsBucket.Arn}/scratch/*", !Sub "${BlobsBucket.Arn}/exports/*"]

  ReadArchive:
    Type: AWS::IAM::ManagedPolicy
    Properties:
      PolicyDocument:
        Version: "2012-10-17"
        Statement:
          - {Effect: Allow, Action: "s3:GetObjectVersion", Resource: !Sub "${ArchiveBucket.Arn}/*"}

  KeepArchive:
    Type: AWS::IAM::ManagedPolicy
    Properties:
      PolicyDocument:
        Version: "2012-10-17"
        Statement:
          - Effect: Allow
            Action: ["s3:AbortMultipartUpload", "s3:GetObjectVersion", "s3:PutObject"]
            Resource: !Sub ${ArchiveBucket.Arn}/*

  ProbeBuckets:
    Type: AWS::IAM::ManagedPolicy
    Properties:
      PolicyDocument:
        Version: "2012-10-17"
        Statement:
          - {Effect: Allow, Action: ["s3:GetObject", "s3:PutObject"], Resource: !Sub "${BlobsBucket.Arn}/ready/probe"}
          - {Effect: Allow, Action: "s3:GetBucketObjectLockConfiguration", Resource: !GetAtt ArchiveBucket.Arn}

  ReadSecrets:
    Type: AWS::IAM::ManagedPolicy
    Properties:
      PolicyDocument:
        Version: "2012-10-17"
        Statement:
          - Effect: Allow
            Action: ssm:GetParameter
            Resource: !Sub arn:${AWS::Partition}:ssm:${AWS::Region}:${AWS::AccountId}:parameter/counterfoil/${AWS::StackName}/*

  WriteSecrets:
    Type: AWS::IAM::ManagedPolicy
    Properties:
      PolicyDocument:
        Version: "2012-10-17"
        Statement:
          - Effect: Allow
            Action: ["ssm:DeleteParameter", "ssm:PutParameter"]
            Resource: !Sub arn:${AWS::Partition}:ssm:${AWS::Region}:${AWS::AccountId}:parameter/counterfoil/${AWS::StackName}/*

  StartJobs:
    Type: AWS::IAM::ManagedPolicy
    Properties:
      PolicyDocument:
        Version: "2012-10-17"
        Statement:
          - Effect: Allow
            Action: states:StartExecution
            Resource: !Sub arn:${AWS::Partition}:states:${AWS::Region}:${AWS::AccountId}:stateMachine:${AWS::StackName}-jobs
          - Effect: Allow
            Action: states:DescribeExecution
            Resource: !Sub arn:${AWS::Partition}:states:${AWS::Region}:${AWS::AccountId}:execution:${AWS::StackName}-jobs:*

  # ---- Logs, alarms and the dashboard. ----

  FunctionLogs:
    Type: AWS::Logs::LogGroup
    Properties: {RetentionInDays: !Ref LogDays}

  AccessLogs:
    Type: AWS::Logs::LogGroup
    Properties: {RetentionInDays: !Ref LogDays}

  Alarms:
    Type: AWS::SNS::Topic

  AlarmsByEmail:
    Type: AWS::SNS::Subscription
    Condition: HasAlarmEmail
    Properties: {TopicArn: !Ref Alarms, Protocol: email, Endpoint: !Ref AlarmEmail}

  VerificationFailuresAlarm:
    Type: AWS::CloudWatch::Alarm
    Properties:
      AlarmDescription: A log no longer verifies.
      Namespace: Counterfoil
      MetricName: VerificationFailures
      Dimensions: [{Name: Stack, Value: !Ref "AWS::StackName"}]
      Statistic: Sum
      Period: 300
      EvaluationPeriods: 1
      ComparisonOperator: GreaterThanThreshold
      Threshold: 0
      TreatMissingData: notBreaching
      AlarmActions: [!Ref Alarms]

  SigningFailuresAlarm:
    Type: AWS::CloudWatch::Alarm
    Properties:
      AlarmDescription: KMS did not sign, so writes were refused.
      Namespace: Counterfoil
      MetricName: SigningFailures
      Dimensions: [{Name: Stack, Value: !Ref "AWS::StackName"}]
      Statistic: Sum
      Period: 300
      EvaluationPeriods: 1
      ComparisonOperator: GreaterThanThreshold
      Threshold: 0
      TreatMissingData: notBreaching
      AlarmActions: [!Ref Alarms]

  SealingLagAlarm:
    Type: AWS::CloudWatch::Alarm
    Properties:
      AlarmDescription: Events have waited over a minute for a checkpoint.
      Namespace: Counterfoil
      MetricName: SealingLag
      Dimensions: [{Name: Stack, Value: !Ref "AWS::StackName"}]
      Statistic: Maximum
      Period: 300
      EvaluationPeriods: 1
      ComparisonOperator: GreaterThanThreshold
      Threshold: 60
      TreatMissingData: notBreaching
      AlarmActions: [!Ref Alarms]

  ConflictsAlarm:
    Type: AWS::CloudWatch::Alarm
    Properties:
      AlarmDescription: Writers have been losing over ten races a second for 15 minutes.
      Namespace: Counterfoil
      MetricName: Conflicts
      Dimensions: [{Name: Stack, Value: !Ref "AWS::StackName"}]
      Statistic: Sum
      Period: 300
      EvaluationPeriods: 3
      ComparisonOperator: GreaterThanThreshold
      Threshold: 3000
      TreatMissingData: notBreaching
      AlarmActions: [!Ref Alarms]

  FailedJobsAlarm:
    Type: AWS::CloudWatch::Alarm
    Properties:
      AlarmDescription: A proof, an export or a reconciliation failed.
      Namespace: Counterfoil
      MetricName: FailedJobs
      Dimensions: [{Name: Stack, Value: !Ref "AWS::StackName"}]
      Statistic: Sum
      Period: 300
      EvaluationPeriods: 1
      ComparisonOperator: GreaterThanThreshold
      Threshold: 0
      TreatMissingData: notBreaching
      AlarmActions: [!Ref Alarms]

  DiscrepanciesAlarm:
    Type: AWS::CloudWatch::Alarm
    Properties:
      AlarmDescription: A reconciliation found discrepancies.
      Namespace: Counterfoil
      MetricName: Discrepancies
      Dimensions: [{Name: Stack, Value: !Ref "AWS::StackName"}]
      Statistic: Sum
      Period: 300
      EvaluationPeriods: 1
      ComparisonOperator: GreaterThanThreshold
      Threshold: 0
      TreatMissingData: notBreaching
      AlarmActions: [!Ref Alarms]

  WebhookFailuresAlarm:
    Type: AWS::CloudWatch::Alarm
    Properties:
      AlarmDescription: Webhook deliveries have been failing for 15 minutes.
      Namespace: Counterfoil
      MetricName: WebhookFailures
      Dimensions: [{Name: Stack, Value: !Ref "AWS::StackName"}]
      Statistic: Sum
      Period: 300
      EvaluationPeriods: 3
      ComparisonOperator: GreaterThanThreshold
      Threshold: 0
      TreatMissingData: notBreaching
      AlarmActions: [!Ref Alarms]

  ServerErrorsAlarm:
    Type: AWS::CloudWatch::Alarm
    Properties:
      AlarmDescription: The API gave over five 5xx answers in five minutes.
      Namespace: AWS/ApiGateway
      MetricName: 5xx
      Dimensions: [{Name: ApiId, Value: !Ref Api}]
      Statistic: Sum
      Period: 300
      EvaluationPeriods: 1
      ComparisonOperator: GreaterThanThreshold
      Threshold: 5
      TreatMissingData: notBreaching
      AlarmActions: [!Ref Alarms]

  StreamDeadLettersAlarm:
    Type: AWS::CloudWatch::Alarm
    Properties:
      AlarmDescription: The sealer gave up on a batch from the stream.
      Namespace: AWS/SQS
      MetricName: ApproximateNumberOfMessagesVisible
      Dimensions: [{Name: QueueName, Value: !GetAtt StreamDeadLetters.QueueName}]
      Statistic: Maximum
      Period: 300
      EvaluationPeriods: 1
      ComparisonOperator: GreaterThanThreshold
      Threshold: 0
      TreatMissingData: notBreaching
      AlarmActions: [!Ref Alarms]

  ScheduleDeadLettersAlarm:
    Type: AWS::CloudWatch::Alarm
    Properties:
      AlarmDescription: A sweep or the daily work failed three times.
      Namespace: AWS/SQS
      MetricName: ApproximateNumberOfMessagesVisible
      Dimensions: [{Name: QueueName, Value: !GetAtt ScheduleDeadLetters.QueueName}]
      Statistic: Maximum
      Period: 300
      EvaluationPeriods: 1
      ComparisonOperator: GreaterThanThreshold
      Threshold: 0
      TreatMissingData: notBreaching
      AlarmActions: [!Ref Alarms]

  SchedulerSilentAlarm:
    Type: AWS::CloudWatch::Alarm
    Properties:
      AlarmDescription: No sweep has run for 15 minutes, so nothing is being verified.
      Namespace: AWS/Lambda
      MetricName: Invocations
      Dimensions: [{Name: FunctionName, Value: !Ref SchedulerFunction}]
      Statistic: Sum
      Period: 900
      EvaluationPeriods: 1
      ComparisonOperator: LessThanThreshold
      Threshold: 1
      TreatMissingData: breaching
      AlarmActions: [!Ref Alarms]

  Dashboard:
    Type: AWS::CloudWatch::Dashboard
    Properties:
      DashboardBody: !Sub |
        {"widgets": [
          {"type": "metric", "width": 8, "properties": {"title": "Requests", "region": "${AWS::Region}", "stat": "Sum", "metrics": [
            ["AWS/ApiGateway", "Count", "ApiId", "${Api}"],
            ["AWS/ApiGateway", "4xx", "ApiId", "${Api}"],
            ["AWS/ApiGateway", "5xx", "ApiId", "${Api}"]]}},
          {"type": "metric", "width": 8, "properties": {"title": "Latency, p99", "region": "${AWS::Region}", "stat": "p99", "metrics": [
            ["AWS/ApiGateway", "Latency", "ApiId", "${Api}"]]}},
          {"type": "metric", "width": 8, "properties": {"title": "Writes", "region": "${AWS::Region}", "stat": "Sum", "metrics": [
            ["Counterfoil", "Commits", "Stack", "${AWS::StackName}"],
            ["Counterfoil", "Conflicts", "Stack", "${AWS::StackName}"]]}},
          {"type": "metric", "width": 8, "properties": {"title": "Sealing lag", "region": "${AWS::Region}", "stat": "Maximum", "metrics": [
            ["Counterfoil", "SealingLag", "Stack", "${AWS::StackName}"]]}},
          {"type": "metric", "width": 8, "properties": {"title": "Failures", "region": "${AWS::Region}", "stat": "Sum", "metrics": [
            ["Counterfoil", "SigningFailures", "Stack", "${AWS::StackName}"],
            ["Counterfoil", "VerificationFailures", "Stack", "${AWS::StackName}"],
            ["Counterfoil", "FailedJobs", "Stack", "${AWS::StackName}"],
            ["Counterfoil", "WebhookFailures", "Stack", "${AWS::StackName}"]]}},
          {"type": "metric", "width": 8, "properties": {"title": "Discrepancies", "region": "${AWS::Region}", "stat": "Sum", "metrics": [
            ["Counterfoil", "Discrepancies", "Stack", "${AWS::StackName}"]]}}
        ]}

# `counterfoil --stack NAME` finds the back end by these.
Outputs:
  ApiUrl:
    Value: !Sub https://${Api}.execute-api.${AWS::Region}.${AWS::URLSuffix}
  MtlsTarget:
    Description: Point MtlsDomainName at this name.
    Condition: HasMtls
    Value: !GetAtt MtlsDomain.RegionalDomainName
  AlarmTopic: {Value: !Ref Alarms}
  Table: {Value: !Ref Table}
  EventKey: {Value: !GetAtt EventKey.Arn}
  CheckpointKey: {Value: !GetAtt CheckpointKey.Arn}
  BlobsBucket: {Value: !Ref BlobsBucket}
  ArchiveBucket: {Value: !Ref ArchiveBucket}
  SecretsPath: {Value: !Sub "/counterfoil/${AWS::StackName}"}
  StateMachine: {Value: !Ref Jobs}
