package org.evo4j.crypto;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Optional;
import org.junit.jupiter.api.Test;

class CurvesTest {
    private static final Accelerator BROKEN = new Accelerator() {
        @Override
        public Bls bls() {
            throw new UnsatisfiedLinkError("no blst for this processor");
        }

        @Override
        public Secp256k1Points secp256k1() {
            throw new IllegalStateException("the temporary folder is read-only");
        }
    };

    @Test
    void pureJavaServesWithoutTheNativeModule() {
        assertThat(Curves.bls()).isInstanceOf(JavaBls.class);
        assertThat(Curves.secp256k1()).isInstanceOf(JavaSecp256k1.class);
    }

    @Test
    void pureJavaServesWhereALibraryCannotLoad() {
        assertThat(Curves.<Bls>choose(Optional.of(BROKEN), "blst", Accelerator::bls, JavaBls::new))
                .isInstanceOf(JavaBls.class);
        assertThat(Curves.<Secp256k1Points>choose(
                        Optional.of(BROKEN), "libsecp256k1", Accelerator::secp256k1, JavaSecp256k1::new))
                .isInstanceOf(JavaSecp256k1.class);
    }
}
