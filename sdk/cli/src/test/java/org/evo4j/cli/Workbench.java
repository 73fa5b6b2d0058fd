package org.evo4j.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.evo4j.document.Document;
import org.evo4j.testkit.Devnet;
import org.evo4j.testkit.DevnetBuilder;

/** A devnet on loopback ports, with the files that a user of the command would have. */
public final class Workbench implements AutoCloseable {
    public final Devnet devnet;
    public final Path folder;

    public Workbench(Path folder, DevnetBuilder builder) throws IOException {
        this.folder = folder;
        devnet = builder.port(0).blockTime(Duration.ofMillis(20)).start();
        Files.writeString(folder.resolve("devnet.json"), devnet.toJson());
        Files.writeString(folder.resolve("key.wif"), devnet.identity(0).privateKeyWif() + "\n");
    }

    public List<Object> network() {
        return List.of("--network", folder.resolve("devnet.json"));
    }

    public List<Object> at() {
        return List.of(
                "--network",
                folder.resolve("devnet.json"),
                "--contract",
                devnet.contract().id(),
                "--type",
                "note");
    }

    public List<Object> sign() {
        return List.of("--identity", devnet.identity(0).id(), "--key-file", folder.resolve("key.wif"));
    }

    public List<Object> outbox() {
        return List.of("--outbox", folder.resolve("outbox.db"));
    }

    public Run prepare(String action, String input) {
        return Run.of(input, "prepare", action, at(), sign());
    }

    /** Prepares, broadcasts and waits. */
    public Run write(String action, String input) {
        return Run.of(
                Run.of(prepare(action, input).exits(0).out(), "broadcast", network())
                        .out(),
                "wait",
                network());
    }

    public List<Document> notes() {
        return devnet.chain().documents(devnet.contract().documentType("note"));
    }

    @Override
    public void close() {
        devnet.close();
    }
}
