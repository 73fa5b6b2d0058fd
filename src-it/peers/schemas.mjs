// How both SDKs read contracts and stored documents. No network is involved.
import './loopback.mjs';
import * as dpp from 'pshenmic-dpp';
import init, * as dash from '@dashevo/wasm-sdk';
import { bytes, serve } from './serve.mjs';

await init();

function refusal(parse) {
  try {
    parse();
    return undefined;
  } catch (error) {
    return String(error?.message ?? error);
  }
}

await serve({
  /** Says why each SDK refuses a contract under full validation. The official one knows protocols up to 13. */
  judge: ({ contract, protocol }) => ({
    native: refusal(() => dpp.DataContractWASM.fromHex(contract, true, protocol)),
    official: protocol > 13 ? undefined : refusal(() => dash.DataContract.fromBytes(bytes(contract), true, protocol).free()),
  }),

  /** Decodes stored documents, and encodes each again. */
  read({ contract, type, documents, protocol }) {
    const parsed = dpp.DataContractWASM.fromHex(contract, false, protocol);
    return documents.map((stored) => {
      const document = dpp.DocumentWASM.fromHex(stored, parsed, type, protocol);
      return {
        fields: {
          $id: document.id,
          $ownerId: document.ownerId,
          $revision: document.revision,
          $creatorId: document.creatorId,
          $createdAt: document.createdAt,
          $updatedAt: document.updatedAt,
          $transferredAt: document.transferredAt,
          $createdAtBlockHeight: document.createdAtBlockHeight,
          // The public getters of these two return the height of creation in this release.
          $updatedAtBlockHeight: BigInt(document._rawDocument.updatedAtBlockHeight ?? 0),
          $transferredAtBlockHeight: BigInt(document._rawDocument.transferredAtBlockHeight ?? 0),
          $createdAtCoreBlockHeight: document.createdAtCoreBlockHeight,
          $updatedAtCoreBlockHeight: document.updatedAtCoreBlockHeight,
          $transferredAtCoreBlockHeight: document.transferredAtCoreBlockHeight,
        },
        data: document.properties,
        hex: document.hex(parsed, protocol),
      };
    });
  },
});
