package org.evo4j.crypto;

/** Native curve libraries, found by {@link java.util.ServiceLoader}. A method throws if its library cannot load. */
public interface Accelerator {
    Bls bls();

    Secp256k1Points secp256k1();
}
