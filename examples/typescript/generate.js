// Write schema.d.ts from the OpenAPI document: node generate.js FILE_OR_URL

import { writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import openapiTS, { astToString } from "openapi-typescript";
import ts from "typescript";

const source = process.argv[2];
const schema = await openapiTS(/^https?:/.test(source) ? new URL(source) : pathToFileURL(source), {
  // Left to itself, the generator types a file as a string.
  transform: ({ format }) => (format === "binary" ? ts.factory.createTypeReferenceNode("Blob") : undefined),
});
writeFileSync("schema.d.ts", astToString(schema));
