package org.evo4j.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code bin/evo4j} hides a failure of this run, after which every command would only start later. */
class TypicalRunTest {
    @Test
    void everyCommandSucceeds(@TempDir Path folder) throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();

        TypicalRun.run(folder, out);

        assertThat(out.toString(UTF_8)).contains("\"outcome\":\"committed\"", "\"operation\":\"documentCreate\"");
    }
}
