schema: schemas/shop.graphql
documents: examples/shop/sdk/operations.graphql
generates:
  examples/shop/sdk/generated/operations.ts:
    plugins:
      - typescript-operations
      - typed-document-node
    config:
      useTypeImports: true
      scalars:
        DateTime: string
        Upload: Blob
