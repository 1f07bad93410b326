import type { Documents } from "./documents";
import { at, list } from "./json";

export interface RpcMessage {
  params?: unknown;
  result?: unknown;
}

/** Checks a message against its method in the release's embedded OpenRPC document, where there is one. */
export function embeddedFaults(documents: Documents, name: string, { params, result }: RpcMessage): string[] {
  const services = documents.existing(
    documents.uri("services/shopping/embedded.openrpc.json#/methods"),
    documents.uri("services/shopping/embedded.json#/methods"),
  );
  const method = [...services, documents.uri("schemas/shopping/fulfillment.json#/embedded/methods")]
    .flatMap((methods) => Object.keys(documents.resolve(methods) ?? {}).map((key) => `${methods}/${key}`))
    .find((reference) => documents.resolve(`${reference}/name`) === name);
  if (!method) return services.length ? [`${documents.release} has no such method`] : [];

  const faults: string[] = [];
  if (params !== undefined) {
    list(documents.resolve(`${method}/params`)).forEach((param, index) => {
      const key = String(at(param, "name"));
      const value = at(params, key);
      if (value !== undefined)
        faults.push(...documents.faults(`${method}/params/${index}/schema`, value, `params.${key}`));
      else if (at(param, "required")) faults.push(`params.${key} is required`);
    });
  }
  if (result !== undefined) {
    const [schema] = documents.existing(`${method}/result/schema`);
    faults.push(...(schema ? documents.faults(schema, result, "result") : ["a notification has no result"]));
  }
  return faults;
}
