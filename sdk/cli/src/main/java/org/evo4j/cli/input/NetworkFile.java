package org.evo4j.cli.input;

import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.evo4j.DecodeException;
import org.evo4j.Network;
import org.evo4j.cli.terminal.UsageException;
import org.evo4j.value.Json;
import org.evo4j.value.Value;

/** A network by name, or from a file with the line that {@code devnet} prints. */
public final class NetworkFile {
    private static final int DEVNET_QUORUM_TYPE = 106;

    private NetworkFile() {}

    /** Whether the text names a public network, rather than a file. */
    public static boolean isName(String text) {
        return text.equals("mainnet") || text.equals("testnet");
    }

    public static Network resolve(String name) {
        return switch (name) {
            case "mainnet" -> Network.mainnet();
            case "testnet" -> Network.testnet();
            default -> {
                if (!Files.exists(Path.of(name))) {
                    throw new UsageException("--network is mainnet, testnet or a file with the line that devnet prints,"
                            + " and there is no file " + name);
                }
                yield Lines.parseFile(Path.of(name), "network file", NetworkFile::parse);
            }
        };
    }

    private static Network parse(String text) {
        Value json = Json.parse(text);
        int quorumType = json.get("quorumType")
                .map(value -> value.asInteger()
                        .filter(number -> number.bitLength() <= 8)
                        .orElseThrow(() -> new DecodeException("quorumType is a number from 0 to 255"))
                        .intValue())
                .orElse(DEVNET_QUORUM_TYPE);
        Value addresses = json.get("addresses").orElse(new Value.Array(List.of()));
        if (!(addresses instanceof Value.Array)) {
            throw new DecodeException("addresses is a list of URLs");
        }
        return Network.of(text(json.get("chainId"), "chainId"), quorumType)
                .withQuorumService(URI.create(text(json.get("quorumUrl"), "quorumUrl")))
                .withAddresses(addresses.asList().stream()
                        .map(address -> URI.create(text(Optional.of(address), "each of addresses")))
                        .toList());
    }

    private static String text(Optional<Value> member, String name) {
        return member.flatMap(Value::asText)
                .map(Lines::trim)
                .orElseThrow(
                        () -> new DecodeException("it needs text for " + name + ", as in the line that devnet prints"));
    }
}
