package org.evo4j.system.schemas;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.evo4j.Bytes;
import org.evo4j.DecodeException;
import org.evo4j.UpgradeRequiredException;
import org.evo4j.client.receipt.Receipt;
import org.evo4j.codec.Cbor;
import org.evo4j.consensus.ConsensusError;
import org.evo4j.consensus.ErrorKind;
import org.evo4j.contract.DataContract;
import org.evo4j.contract.DocumentType;
import org.evo4j.document.Document;
import org.evo4j.draft.DraftContractCreate;
import org.evo4j.draft.Drafts;
import org.evo4j.grove.GroveProof;
import org.evo4j.identity.Identity;
import org.evo4j.identity.IdentityKey;
import org.evo4j.support.Corpus;
import org.evo4j.transition.SignedTransition;
import org.evo4j.value.Json;
import org.evo4j.value.Value;

/** Feeds damaged input to every decoder. It runs in a JVM of its own, and any untyped failure ends that with an error. */
public final class HostileBytes {
    private static final int LEVELS = 100_000;

    /** Lengths of gigabytes and more, as bincode, LEB128 and CBOR write them. */
    private static final List<String> HUGE_LENGTHS = List.of(
            "fc7fffffff",
            "fcffffffff",
            "fd7fffffffffffffff",
            "ffffffff07",
            "ffffffffffffffffff01",
            "5a7fffffff",
            "9b7fffffffffffffff");

    /** One level of nesting: a list and a map of values, a CBOR list, and a layer of a proof. */
    private static final List<String> NESTINGS = List.of("1501", "160114", "81", "00000100");

    private static int refusals;

    private HostileBytes() {}

    public static void main(String[] arguments) {
        DataContract contract = DataContract.fromBytes(vector("contracts", "shop-official"));
        DocumentType type = contract.documentType("listing");
        Identity identity = Identity.fromBytes(vector("identities", "two-keys-official"));
        byte[] draft = SignedTransition.of(new DraftContractCreate(contract, 1, 0), 1, Bytes.of(new byte[65]))
                .toBytes();

        attack(SignedTransition::fromBytes, vector("transitions", "documentCreate-official"));
        attack(SignedTransition::fromBytes, vector("transitions", "contractUpdate-official"));
        attack(Drafts::decode, draft);
        attack(bytes -> DataContract.fromBytes(bytes).documentTypes(), contract.toBytes());
        attack(bytes -> Document.fromBytes(type, bytes), vector("documents", "full-native"));
        attack(Identity::fromBytes, vector("identities", "two-keys-official"));
        attack(IdentityKey::fromBytes, identity.publicKeys().get(0).toBytes());
        attack(
                ConsensusError::fromBytes,
                ConsensusError.of(ErrorKind.JSON_SCHEMA, "a", "b", "c", "d", List.of(1), "e")
                        .toBytes());
        attack(
                GroveProof::parse,
                Bytes.fromHex("010008" + "03016b0003000000" + "00").toArray());
        attack(Cbor::read, Cbor.write(Value.of(List.of("a", List.of(new byte[3])))));
        for (Consumer<String> reader :
                List.<Consumer<String>>of(Json::parse, DataContract::fromJson, Receipt::fromJson)) {
            mustRefuse(() -> reader.accept("[".repeat(LEVELS)));
            mustRefuse(() -> reader.accept("{\"a\":".repeat(LEVELS)));
            mustRefuse(() -> reader.accept("9".repeat(LEVELS)));
        }
        mustRefuse(() -> unfolding().documentTypes());
        System.out.println(refusals + " refusals");
    }

    private static void attack(Consumer<byte[]> decoder, byte[] valid) {
        decoder.accept(valid);
        mustRefuse(() -> decoder.accept(new byte[0]));
        mustRefuse(() -> decoder.accept(Arrays.copyOf(valid, valid.length - 1)));
        mustRefuse(() -> decoder.accept(Arrays.copyOf(valid, 16 << 20)));
        List<byte[]> insertions = Stream.concat(
                        HUGE_LENGTHS.stream(), NESTINGS.stream().map(level -> level.repeat(LEVELS)))
                .map(hex -> Bytes.fromHex(hex).toArray())
                // The shorter form gets past limits of size, to the limits of depth.
                .flatMap(bytes -> Stream.of(bytes, Arrays.copyOf(bytes, Math.min(bytes.length, 18_000))))
                .toList();
        for (int at = 0; at < valid.length; at++) {
            byte[] head = Arrays.copyOf(valid, at);
            byte[] tail = Arrays.copyOfRange(valid, at + 1, valid.length);
            refuses(() -> decoder.accept(head));
            for (byte[] insertion : insertions) {
                byte[] damaged = ByteBuffer.allocate(head.length + insertion.length + tail.length)
                        .put(head)
                        .put(insertion)
                        .put(tail)
                        .array();
                refuses(() -> decoder.accept(damaged));
            }
        }
    }

    /** Two thousand types that each unfold, through references, into eight thousand properties. */
    private static DataContract unfolding() {
        IntFunction<Value> twice = level -> Json.parse("{\"type\":\"object\",\"properties\":{\"a\":@,\"b\":@}}"
                .replace("@", "{\"position\":0,\"$ref\":\"#/$defs/" + level + "\"}"));
        Map<String, Value> definitions = new HashMap<>(Map.of("0", Json.parse("{\"type\":\"boolean\"}")));
        IntStream.rangeClosed(1, 11).forEach(level -> definitions.put(Integer.toString(level), twice.apply(level - 1)));
        Value type = twice.apply(11);
        return DataContract.builder()
                .definitions(definitions)
                .documentSchemas(IntStream.range(0, 2_000).boxed().collect(Collectors.toMap(i -> "t" + i, i -> type)))
                .build();
    }

    private static void mustRefuse(Runnable decoding) {
        if (!refuses(decoding)) {
            throw new AssertionError("damaged input was accepted");
        }
    }

    private static boolean refuses(Runnable decoding) {
        try {
            decoding.run();
            return false;
        } catch (DecodeException | UpgradeRequiredException typed) {
            refusals++;
            return true;
        }
    }

    private static byte[] vector(String file, String name) {
        return Corpus.hex(
                Corpus.vectors(file).stream()
                        .filter(row -> row.get("name").asString().equals(name))
                        .findFirst()
                        .orElseThrow(),
                "hex");
    }
}
