// Writes ../vectors/derivation.jsonl and addresses.jsonl: the keys and addresses that the official SDK makes from fixed
// inputs. Run it with `node make-key-vectors.mjs [FOLDER]`. The words and keys in the output are throwaways.
import './loopback.mjs';
import { createHash } from 'node:crypto';
import { mkdirSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import init, { CoreScript, PlatformAddress, WasmSdk } from '@dashevo/wasm-sdk';
import { entropyToMnemonic } from '@scure/bip39';
import { wordlist } from '@scure/bip39/wordlists/english.js';

await init();

const source = '@dashevo/wasm-sdk 4.1.0';
const digest = (algorithm, data) => createHash(algorithm).update(data).digest();
const fixed = (label, size) => new Uint8Array(digest('sha256', `evo4j key vectors: ${label}`).subarray(0, size));
const hex = (bytes) => Buffer.from(bytes).toString('hex');
const words = (count) => entropyToMnemonic(fixed(`${count} words`, (count / 3) * 4), wordlist);

const paths = {
  identity: (coin, account, index) => `m/9'/${coin}'/5'/0'/0'/${account}'/${index}'`,
  address: (coin, account, index) => `m/9'/${coin}'/17'/${account}'/0'/${index}`,
  bip44: (coin, account, index) => `m/44'/${coin}'/${account}'/0/${index}`,
  registration: (coin, account, index) => `m/9'/${coin}'/5'/1'/${index}`,
  registrationHardened: (coin, account, index) => `m/9'/${coin}'/5'/1'/${index}'`,
  topUp: (coin, account, index) => `m/9'/${coin}'/5'/2'/${account}'/${index}`,
};

function derive(mnemonic, passphrase, network, path) {
  return WasmSdk.deriveKeyFromSeedWithPath({ mnemonic, passphrase, path, network });
}

function row(name, { mnemonic = words(12), passphrase = '', network = 'testnet', role, account = 0, index = 0 }) {
  const key = derive(mnemonic, passphrase, network, paths[role](network === 'mainnet' ? 5 : 1, account, index));
  const publicKey = Buffer.from(key.publicKey, 'hex');
  const hash = digest('ripemd160', digest('sha256', publicKey));
  const expected = {
    path: key.path,
    privateKeyWif: key.privateKeyWif,
    publicKey: publicKey.toString('base64'),
    publicKeyHash: hash.toString('base64'),
    coreAddress: key.address,
    platformAddress: PlatformAddress.fromP2pkhHash(hash).toBech32m(network),
  };
  const seed = hex(WasmSdk.mnemonicToSeed(mnemonic, passphrase));
  return { name, source, hex: seed, expected, mnemonic, passphrase, network, role, account, index };
}

// A private key that starts with a zero byte must still be written with 32 bytes.
function firstWithLeadingZero(path) {
  for (let n = 0; ; n++) {
    if (derive(words(12), '', 'testnet', path(n)).privateKeyHex.startsWith('00')) return n;
  }
}

const derivation = [];
const addresses = [];
for (const network of ['mainnet', 'testnet']) {
  for (const role of Object.keys(paths)) {
    const account = role.startsWith('registration') ? 0 : 2;
    derivation.push(row(`${role}-${network}`, { network, role, account, index: 7 }));
  }
  const hashes = { zeros: new Uint8Array(20), ones: new Uint8Array(20).fill(255), mixed: fixed('hash', 20) };
  for (const [label, hash] of Object.entries(hashes)) {
    for (const keyHash of [true, false]) {
      const platform = keyHash ? PlatformAddress.fromP2pkhHash(hash) : PlatformAddress.fromP2shHash(hash);
      const script = keyHash ? CoreScript.fromP2PKH(hash) : CoreScript.fromP2SH(hash);
      addresses.push({
        name: `${keyHash ? 'key' : 'script'}-${label}-${network}`,
        source,
        hex: hex(platform.toBytes()),
        expected: {
          platformAddress: platform.toBech32m(network),
          coreAddress: script.toAddress(network),
          scriptHex: hex(script.toBytes()),
        },
        network,
        keyHash,
      });
    }
  }
}
for (const count of [12, 15, 18, 21, 24]) {
  derivation.push(row(`${count}-words`, { mnemonic: words(count), role: 'address' }));
}
const passphrases = { spaces: ' Two  words ', blank: ' ', composed: 'Gr\u00fc\u00dfe \ufb01\u2460', astral: '\u30d1\u{1f511}' };
for (const [label, passphrase] of Object.entries(passphrases)) {
  derivation.push(row(`passphrase-${label}`, { passphrase, role: 'identity' }));
}
derivation.push(
  row('largest-numbers', { role: 'topUp', account: 2 ** 31 - 1, index: 2 ** 31 - 1 }),
  row('zero-first-in-key', { role: 'identity', index: firstWithLeadingZero((n) => paths.identity(1, 0, n)) }),
  row('zero-first-in-parent', { role: 'identity', account: firstWithLeadingZero((n) => `m/9'/1'/5'/0'/0'/${n}'`) }),
);

const folder = process.argv[2] ?? fileURLToPath(new URL('../vectors', import.meta.url));
mkdirSync(folder, { recursive: true });
for (const [file, rows] of Object.entries({ derivation, addresses })) {
  writeFileSync(`${folder}/${file}.jsonl`, rows.map((each) => `${JSON.stringify(each)}\n`).join(''));
}
