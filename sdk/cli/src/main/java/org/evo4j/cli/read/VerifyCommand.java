package org.evo4j.cli.read;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.function.Function;
import org.evo4j.Network;
import org.evo4j.cli.input.Lines;
import org.evo4j.cli.input.NetworkFile;
import org.evo4j.cli.terminal.Exit;
import org.evo4j.cli.terminal.Terminal;
import org.evo4j.client.quorum.QuorumService;
import org.evo4j.client.receipt.Receipt;
import org.evo4j.client.receipt.Verdict;
import org.evo4j.proof.QuorumKeys;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code evo4j verify}. */
@Command(
        description = {
            "Check recorded answers and receipts, offline.",
            "A record brings its own quorum key, so check a stranger's with --network."
        },
        footerHeading = "%nExample:%n",
        footer = {
            "  evo4j wait --network devnet.json --receipts receipts.jsonl < signed.jsonl",
            "  evo4j verify receipts.jsonl"
        })
public final class VerifyCommand implements Callable<Integer> {
    private final Terminal terminal;

    @Parameters(arity = "0..1", paramLabel = "INPUT", description = "A record a line. Default: standard input.")
    @Nullable
    Path input;

    @Option(
            names = "--network",
            paramLabel = "N",
            description = "Trust only this network's current and previous quorums, as its quorum service lists them.")
    @Nullable
    String network;

    public VerifyCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Integer call() {
        Function<Receipt, Verdict> check = network == null ? Receipt::verify : against(NetworkFile.resolve(network));
        return Lines.input(terminal, input)
                .forEach(terminal, line -> {
                    Receipt receipt = Receipt.fromJson(line.text());
                    Verdict verdict = check.apply(receipt);
                    Map<String, Object> json = new LinkedHashMap<>(verdict.toMap());
                    if (verdict.verified()) {
                        json.put("proves", receipt.proves().label());
                        receipt.inclusion()
                                .ifPresent(block -> json.put(
                                        "inclusion",
                                        new TreeMap<>(Map.of(
                                                "height", block.height(), "code", block.code(), "fee", block.fee()))));
                    }
                    terminal.result(json);
                    return verdict.verified() ? Exit.DONE : Exit.FAILED;
                })
                .code();
    }

    private static Function<Receipt, Verdict> against(Network network) {
        QuorumKeys keys = QuorumService.at(network.quorumService().orElseThrow());
        return receipt -> receipt.verify(network, keys);
    }
}
