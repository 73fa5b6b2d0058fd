// The SDKs know the addresses of public nodes. Import this first, and they can reach nothing but allowed loopback ports.

const realFetch = globalThis.fetch;
const allowed = new Set();

/** Lets fetch reach these URLs' origins, which must be on 127.0.0.1. */
export function allow(...urls) {
  for (const url of urls.map((text) => new URL(text))) {
    if (url.hostname !== '127.0.0.1') throw new Error(`${url.origin} is not on loopback`);
    allowed.add(url.origin);
  }
}

globalThis.fetch = (input, init) => {
  const { origin } = new URL(input.url ?? input);
  return allowed.has(origin)
    ? realFetch(input, { ...init, redirect: 'error' })
    : Promise.reject(new Error(`${origin} is not an allowed origin`));
};
