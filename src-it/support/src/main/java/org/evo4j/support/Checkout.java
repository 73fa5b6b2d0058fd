package org.evo4j.support;

import java.nio.file.Path;
import org.junit.jupiter.api.Assumptions;

/** The checkout that the tests run in. */
public final class Checkout {
    private Checkout() {}

    /** Returns the top folder of the project. */
    public static Path root() {
        return Path.of(System.getProperty("project.root", ".")).toAbsolutePath().normalize();
    }

    /** Skips the test when something outside the project is missing, except under CI, where it fails. */
    public static void require(boolean present, String what) {
        if (!present && "true".equals(System.getenv("CI"))) {
            throw new AssertionError("CI needs " + what);
        }
        skipUnless(present, "needs " + what);
    }

    static void skipUnless(boolean present, String reason) {
        if (!present) {
            System.err.println("SKIPPED: " + reason);
        }
        Assumptions.assumeTrue(present, reason);
    }
}
