export const HELP = `Usage:
  graphql-keel init <folder> --schema <file or URL> [options]
      Writes an SDK package into a new or empty folder. Installs nothing.
  graphql-keel update [folder] [--schema <file or URL>] [--header <header>]
      Takes a newer schema, and adds operations for its new root fields. Changes no operation.
  graphql-keel generate [folder]
      Generates the package's methods from its operations. Its build runs this.

Options:
  --schema <source>     SDL files or folders, an introspection file, or the API's URL.
  --header <header>     Sent to that URL, as "Name: value". May be repeated. Never stored.
  --name <name>         The package's name. Default: the folder's.
  --operations <path>   Files or folders with your operations. Default: one for each root field.
  --auth <kind>         token, cookies or none. Default: token.
  --depth <levels>      How many levels of nested objects an operation selects. Default: 2.
  --keel <version>      The graphql-keel to depend on: a range, or a tarball. Default: this version.
  -h, --help            Shows this.
  -v, --version         Shows the version.

Example:
  npx graphql-keel init acme-sdk --schema https://api.acme.example/graphql
  cd acme-sdk && npm install && npm test && npm publish`;
