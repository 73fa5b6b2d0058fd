package org.evo4j.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import org.evo4j.Bytes;
import org.evo4j.cli.option.Profile;
import org.evo4j.cli.terminal.Exit;
import org.evo4j.cli.terminal.Screens;
import org.evo4j.cli.terminal.Terminal;
import org.evo4j.testkit.Devnet;
import org.evo4j.testkit.TestIdentity;

/** Runs the usual commands against a devnet of its own, so that {@code bin/evo4j} can archive the classes that they load. */
final class TypicalRun {
    private TypicalRun() {}

    /** The only argument is an empty folder. */
    public static void main(String[] args) throws IOException {
        // The name only loads the trusted certificates. Nothing is sent to that network.
        ShortProcess.begin(new String[] {"--network", "testnet"});
        run(Path.of(args[0]), System.out);
        ShortProcess.end();
        System.exit(0);
    }

    static void run(Path folder, OutputStream out) throws IOException {
        try (Devnet devnet =
                Devnet.builder().port(0).blockTime(Duration.ofMillis(50)).start()) {
            TestIdentity author = devnet.identity(0);
            Map<String, String> environment = Map.of(
                    Profile.VARIABLE,
                    Files.createFile(folder.resolve("profile")).toString(),
                    "EVO4J_NETWORK",
                    Files.writeString(folder.resolve("devnet.json"), devnet.toJson())
                            .toString(),
                    "EVO4J_CONTRACT",
                    devnet.contract().id().toString(),
                    "EVO4J_TYPE",
                    "note",
                    "EVO4J_IDENTITY",
                    author.id().toString(),
                    "EVO4J_KEY",
                    author.privateKeyWif(),
                    "EVO4J_OUTBOX",
                    folder.resolve("outbox.db").toString());
            command(out, environment, "{\"key\":\"a\",\"data\":{\"message\":\"a\"}}", "send");
            command(out, environment, "", "outbox", "list");
            command(out, environment, "", "query");
            command(out, environment, "", "status");
            command(out, environment, "", "identity", "get", author.id().toString());
            command(
                    out,
                    environment,
                    "",
                    "decode",
                    "transition",
                    Bytes.of(devnet.chain().executed().get(0).transition().toBytes())
                            .toHex());
        }
    }

    private static void command(OutputStream out, Map<String, String> environment, String input, String... args) {
        Terminal terminal =
                new Terminal(new ByteArrayInputStream(input.getBytes(UTF_8)), out, out, environment, Screens::of);
        if (Main.run(terminal, args) != Exit.DONE.code()) {
            throw new IllegalStateException(args[0] + " failed");
        }
    }
}
