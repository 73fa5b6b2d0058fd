package org.evo4j.crypto;

import java.util.Optional;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.function.Function;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Picks native or pure-Java curves, each on first use. {@code -Devo4j.native=false} forces pure Java. */
public final class Curves {
    private static final Logger LOG = LoggerFactory.getLogger(Curves.class);
    private static final Optional<Accelerator> ACCELERATOR = find();

    private Curves() {}

    private static final class ChosenBls {
        static final Bls INSTANCE = choose(ACCELERATOR, "blst", Accelerator::bls, JavaBls::new);
    }

    private static final class ChosenSecp256k1 {
        static final Secp256k1Points INSTANCE =
                choose(ACCELERATOR, "libsecp256k1", Accelerator::secp256k1, JavaSecp256k1::new);
    }

    public static Bls bls() {
        return ChosenBls.INSTANCE;
    }

    public static Secp256k1Points secp256k1() {
        return ChosenSecp256k1.INSTANCE;
    }

    static Optional<Accelerator> find() {
        if ("false".equals(System.getProperty("evo4j.native"))) {
            LOG.info("Signing and verifying in pure Java, since evo4j.native is false");
            return Optional.empty();
        }
        try {
            Optional<Accelerator> found = ServiceLoader.load(Accelerator.class, Curves.class.getClassLoader())
                    .findFirst();
            if (found.isEmpty()) {
                LOG.info("Signing and verifying in pure Java; add evo4j-native for more speed");
            }
            return found;
        } catch (ServiceConfigurationError | LinkageError e) {
            LOG.warn("Signing and verifying in pure Java, since evo4j-native cannot load: {}", e.toString());
            return Optional.empty();
        }
    }

    static <T> T choose(
            Optional<Accelerator> accelerator, String library, Function<Accelerator, T> fast, Supplier<T> java) {
        try {
            return accelerator.map(fast).orElseGet(java);
        } catch (RuntimeException | LinkageError e) {
            LOG.warn("Using pure Java in place of {}, which cannot load: {}", library, e.toString());
            return java.get();
        }
    }
}
