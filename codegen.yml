schema: schemas/shop.graphql
documents: examples/shop/sdk/operations.graphql
generates:
  examples/shop/sdk/generated/sdk.ts:
    plugins:
      - graphql-keel/codegen
    config:
      authenticated: { except: [LogIn, Refresh, GetProducts] }
      unwrapRootField: true
      addIdentity: true
      codecs:
        DateTime: ../scalars.js#dateTime
      scalars:
        Upload: Blob

  examples/shop/sdk/generated/possible-types.ts:
    plugins:
      - graphql-keel/codegen
    config:
      emit: possibleTypes

  # Typed documents from GraphQL Codegen's own plugins, for the hand-written SDKs in the docs.
  examples/shop/sdk/generated/operations.ts:
    plugins:
      - typescript-operations
      - typed-document-node
    config:
      useTypeImports: true
      scalars:
        DateTime: string
        Upload: Blob
