package org.evo4j.system.schemas;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import org.evo4j.support.Checkout;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HostileBytesTest {
    @Test
    void everyDecoderGivesATypedErrorWithin64Megabytes(@TempDir Path folder) throws Exception {
        Path output = folder.resolve("output.txt");
        Process jvm = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-Xmx64m",
                        "-XX:+ExitOnOutOfMemoryError",
                        "-Dproject.root=" + Checkout.root(),
                        "-cp",
                        System.getProperty("java.class.path"),
                        HostileBytes.class.getName())
                .redirectErrorStream(true)
                .redirectOutput(output.toFile())
                .start();
        try {
            assertThat(jvm.waitFor(3, TimeUnit.MINUTES))
                    .as("the decoders finish")
                    .isTrue();
            assertThat(Files.readString(output)).containsPattern("(?m)^\\d{5,} refusals$");
            assertThat(jvm.exitValue()).isZero();
        } finally {
            jvm.destroyForcibly();
        }
    }
}
