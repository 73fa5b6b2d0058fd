package org.evo4j.accelerator;

import org.evo4j.crypto.Accelerator;
import org.evo4j.crypto.Bls;
import org.evo4j.crypto.Secp256k1Points;

/** The entry that evo4j finds at run time. Each library loads when it is first asked for. */
public final class NativeAccelerator implements Accelerator {
    /** For the service loader. */
    public NativeAccelerator() {}

    @Override
    public Bls bls() {
        return new Blst();
    }

    @Override
    public Secp256k1Points secp256k1() {
        return new LibSecp256k1();
    }
}
