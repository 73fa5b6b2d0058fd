// What `evo4j query` does, by the official SDK: node first-read.mjs DEVNET_FILE
import { allow } from './loopback.mjs';
import { readFileSync } from 'node:fs';
import init, * as dash from '@dashevo/wasm-sdk';

const devnet = JSON.parse(readFileSync(process.argv[2], 'utf8'));
allow(devnet.quorumUrl, ...devnet.webAddresses);
await init();
const context = await dash.WasmTrustedContext.prefetchLocalWithUrl(devnet.quorumUrl);
const sdk = dash.WasmSdkBuilder.withAddresses(devnet.webAddresses, 'local').withTrustedContext(context)
  .withVersion(devnet.protocol).build();
const documents = await sdk.getDocuments({ dataContractId: devnet.contractId, documentTypeName: 'note' });
// Node.js would go on compiling WebAssembly for a while before it ended by itself.
process.stdout.write(`${JSON.stringify([...documents.values()].map(({ properties }) => properties))}\n`, () => process.exit(0));
