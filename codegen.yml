generates:
  examples/shop/sdk/generated/sdk.ts:
    schema: schemas/shop.graphql
    documents: examples/shop/sdk/operations.graphql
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
    schema: schemas/shop.graphql
    plugins:
      - graphql-keel/codegen
    config:
      emit: possibleTypes

  examples/shop/sdk/generated/bundle.ts:
    schema: schemas/shop.graphql
    plugins:
      - graphql-keel/codegen
    config:
      emit: bundle
      scalars:
        DateTime: string
        Upload: Blob

  # Typed documents from GraphQL Codegen's own plugins, for the hand-written SDKs in the docs.
  examples/shop/sdk/generated/operations.ts:
    schema: schemas/shop.graphql
    documents: examples/shop/sdk/operations.graphql
    plugins:
      - typescript-operations
      - typed-document-node
    config:
      useTypeImports: true
      scalars:
        DateTime: string
        Upload: Blob

  # The type tests compare this with what is inferred from the same SDL.
  test/builder/generated/bundle.ts:
    schema: test/builder/type-defs.js
    plugins:
      - graphql-keel/codegen
    config:
      emit: bundle
      scalars:
        DateTime: string
