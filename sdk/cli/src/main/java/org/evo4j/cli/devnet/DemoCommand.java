package org.evo4j.cli.devnet;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.BooleanSupplier;
import org.evo4j.Evo4jException;
import org.evo4j.cli.option.SignOptions;
import org.evo4j.cli.terminal.Exit;
import org.evo4j.cli.terminal.Terminal;
import org.evo4j.client.Author;
import org.evo4j.client.Broadcaster;
import org.evo4j.client.NodesUnavailableException;
import org.evo4j.client.PlatformClient;
import org.evo4j.client.RetryPolicy;
import org.evo4j.contract.DocumentType;
import org.evo4j.document.Document;
import org.evo4j.testkit.ChainRecord;
import org.evo4j.testkit.Devnet;
import org.evo4j.testkit.Fault;
import org.evo4j.testkit.Reply;
import org.evo4j.testkit.Rpc;
import org.evo4j.testkit.TestIdentity;
import org.evo4j.transition.SignedTransition;
import picocli.CommandLine.Command;

/** {@code evo4j demo}. Every figure that it prints is read from the simulated chain. */
@Command(description = "Lose a reply, kill the sender, and still write exactly once.")
public final class DemoCommand implements Callable<Integer> {
    private static final Duration PATIENCE = Duration.ofSeconds(90);

    private final Terminal terminal;

    public DemoCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Integer call() throws IOException, InterruptedException {
        Path folder = Files.createTempDirectory("evo4j-demo");
        Path networkFile = folder.resolve("devnet.json");
        Path signedFile = folder.resolve("note.signed");
        try (Devnet devnet = Devnet.builder().port(0).start()) {
            Files.writeString(networkFile, devnet.toJson());
            terminal.say("A simulated network of " + devnet.nodes().size()
                    + " nodes is serving gRPC on 127.0.0.1. Two apps each post one note.");
            retryNaively(devnet, devnet.identity(1));
            tally(devnet, devnet.identity(1), "naive retry", "a lost reply, then create again");
            resumeFromFile(devnet, networkFile, signedFile);
            long documents = tally(
                    devnet,
                    devnet.identity(0),
                    "two-phase",
                    "a lost reply and a crash: sender killed, then resumed from its file");
            return (documents == 1 ? Exit.DONE : Exit.FAILED).code();
        } finally {
            for (Path path : List.of(signedFile, networkFile, folder)) {
                Files.deleteIfExists(path);
            }
        }
    }

    private void retryNaively(Devnet devnet, TestIdentity identity) throws InterruptedException {
        terminal.say("");
        terminal.say("The naive retry");
        Author author = new Author(identity.id(), identity.signer());
        Document note = notes(devnet).newDocument(author.id(), Map.of("message", DemoSender.MESSAGE));
        try (PlatformClient client = PlatformClient.connect(devnet.network())) {
            loseReplies(devnet);
            Broadcaster impatient =
                    client.broadcaster().withRetryPolicy(RetryPolicy.defaults().withTimeout(Duration.ofSeconds(1)));
            SignedTransition first = client.prepareDocumentCreate(note, author);
            try {
                throw new IllegalStateException("the reply was not lost: " + impatient.broadcastStateTransition(first));
            } catch (NodesUnavailableException timeout) {
                terminal.say(
                        "  1. The app sends " + brief(first) + ". A node takes it, but the reply is lost: a timeout.");
            }
            await(() -> !paid(devnet, identity).isEmpty(), "the first note did not reach a block");
            devnet.clearFaults();
            SignedTransition second =
                    client.documentCreate(note, author).orElseThrow().transition();
            terminal.say("  2. The app calls create again, which signs " + brief(second) + ".");
        }
    }

    private void resumeFromFile(Devnet devnet, Path networkFile, Path signedFile)
            throws IOException, InterruptedException {
        terminal.say("");
        terminal.say("Two phases");
        TestIdentity identity = devnet.identity(0);
        ProcessBuilder sender = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-XX:TieredStopAtLevel=1",
                        "-cp",
                        System.getProperty("java.class.path"),
                        DemoSender.class.getName(),
                        networkFile.toString(),
                        devnet.contract().id().toString(),
                        identity.id().toString(),
                        signedFile.toString())
                .redirectError(ProcessBuilder.Redirect.DISCARD);
        loseReplies(devnet);
        sender.environment().put(SignOptions.KEY_VARIABLE, identity.privateKeyWif());
        Process first = sender.start();
        try {
            await(() -> !paid(devnet, identity).isEmpty() || !first.isAlive(), "the sender did not send");
            if (!first.isAlive()) {
                throw new Evo4jException("the sender ended early, with exit code " + first.exitValue());
            }
        } finally {
            first.destroyForcibly().waitFor();
        }
        SignedTransition signed = SignedTransition.fromBytes(Files.readAllBytes(signedFile));
        terminal.say("  1. Process " + first.pid() + " prepares " + brief(signed) + " and stores its " + signed.size()
                + " bytes in a file.");
        terminal.say("  2. It broadcasts them. A node takes them, but the reply is lost.");
        terminal.say("  3. It crashes: killed while it waits (exit code " + first.exitValue() + ").");

        devnet.clearFaults();
        sender.environment().remove(SignOptions.KEY_VARIABLE);
        Process second = sender.start();
        try (BufferedReader output = second.inputReader(UTF_8)) {
            String outcome = output.readLine();
            terminal.say("  4. Process " + second.pid()
                    + ", which has no key, resumes from the file and sends the same bytes.");
            if (!"committed".equals(outcome)) {
                throw new Evo4jException("the resumed write ended as " + outcome);
            }
            terminal.say("  5. A verified proof shows them committed, as document " + signed.documentId() + ".");
        } finally {
            second.destroyForcibly().waitFor();
        }
    }

    private long tally(Devnet devnet, TestIdentity identity, String approach, String story) {
        long documents = devnet.chain().documents(notes(devnet)).stream()
                .filter(document -> document.ownerId().equals(identity.id()))
                .count();
        int fees = paid(devnet, identity).size();
        terminal.say("  On the chain: " + count(documents, "document") + ", " + count(fees, "fee") + ".");
        Map<String, Object> json = new LinkedHashMap<>();
        json.put("approach", approach);
        json.put("story", story);
        json.put("documents", documents);
        json.put("fees", fees);
        json.put("credits", Devnet.STARTING_BALANCE - devnet.chain().balance(identity.id()));
        terminal.result(json);
        return documents;
    }

    private static void loseReplies(Devnet devnet) {
        devnet.nodes()
                .forEach(node -> node.script(
                        Rpc.BROADCAST, 100, Reply.fault(Fault.SILENT).afterAccepting()));
    }

    private static List<ChainRecord.Executed> paid(Devnet devnet, TestIdentity identity) {
        return devnet.chain().executed().stream()
                .filter(write -> write.transition().ownerId().equals(identity.id()))
                .toList();
    }

    private static void await(BooleanSupplier done, String otherwise) throws InterruptedException {
        for (long started = System.nanoTime(); !done.getAsBoolean(); Thread.sleep(20)) {
            if (System.nanoTime() - started > PATIENCE.toNanos()) {
                throw new Evo4jException(otherwise + " within " + PATIENCE.toSeconds() + " seconds");
            }
        }
    }

    private static DocumentType notes(Devnet devnet) {
        return devnet.contract().documentType("note");
    }

    private static String brief(SignedTransition signed) {
        return signed.hash().toHex().substring(0, 8) + " (nonce " + signed.nonce() + ")";
    }

    private static String count(long number, String thing) {
        return number + " " + thing + (number == 1 ? "" : "s");
    }
}
