// Convert a picture through a typed client. It needs Node 20 or later, and a key in KEY if the service has any.
//
//   npm install && node generate.js http://127.0.0.1:8000/openapi.json && npx tsc
//   node convert.js http://127.0.0.1:8000 photo.jpg photo.tif [PRESET]

import { openAsBlob, writeFileSync } from "node:fs";
import createClient from "openapi-fetch";
import type { paths } from "./schema.js";

/** openapi-fetch sends JSON unless it is given this. A list is a repeated field, and an object is JSON text. */
function asForm(body: object): FormData {
  const form = new FormData();
  for (const [name, given] of Object.entries(body)) {
    for (const value of [given ?? []].flat()) {
      form.append(name, value instanceof Blob || typeof value === "string" ? value : JSON.stringify(value));
    }
  }
  return form;
}

const [baseUrl, input, output, preset] = process.argv.slice(2);
const headers = process.env.KEY ? { Authorization: `Bearer ${process.env.KEY}` } : {};
const client = createClient<paths>({ baseUrl, headers });

const sent = await client.POST("/v1/fusion", {
  body: {
    image: await openAsBlob(input),
    ...(preset ? { preset } : { profile: "fogra39" }),
    options: { ink_limit: 280 },
  },
  bodySerializer: asForm,
});
if (sent.error) throw new Error(sent.error.detail);

const job_id = sent.data.id;
let job;
do {
  const answer = await client.GET("/v1/jobs/{job_id}", { params: { path: { job_id }, header: { Prefer: "wait=60" } } });
  if (answer.error) throw new Error(answer.error.detail);
  job = answer.data;
} while (job.status === "queued" || job.status === "running");
if (job.kind !== "fusion" || !job.result) throw new Error(job.error?.detail ?? "The job was cancelled.");
if (job.result.verdict === "fail") throw new Error("The picture breaks a limit.");

const file = await client.GET("/v1/jobs/{job_id}/artifacts/{name}", {
  params: { path: { job_id, name: "print.tif" } },
  parseAs: "arrayBuffer",
});
if (file.error) throw new Error(file.error.detail);
writeFileSync(output, new Uint8Array(file.data));
for (const { detail } of job.warnings) console.error("Warning:", detail);
console.log(job_id);
