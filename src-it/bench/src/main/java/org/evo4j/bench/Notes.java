package org.evo4j.bench;

import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import org.evo4j.Identifier;
import org.evo4j.Network;
import org.evo4j.ProtocolVersion;
import org.evo4j.client.Author;
import org.evo4j.client.PlatformClient;
import org.evo4j.client.WriteOptions;
import org.evo4j.codec.Hashes;
import org.evo4j.contract.DataContract;
import org.evo4j.contract.DocumentType;
import org.evo4j.document.Document;
import org.evo4j.identity.IdentityKey;
import org.evo4j.identity.KeyType;
import org.evo4j.identity.Purpose;
import org.evo4j.identity.SecurityLevel;
import org.evo4j.proof.QuorumKeys;
import org.evo4j.signing.Signer;
import org.evo4j.value.Json;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** Preparing a note of 200 characters. Keys and the contract are made once, as they are for the peers. */
@State(Scope.Benchmark)
public class Notes {
    static final String MESSAGE = "The quick brown fox jumps over a dog... ".repeat(5);

    private static final String PRIVATE_KEY = "2a".repeat(32);
    private static final Identifier OWNER = Identifier.of(Hashes.sha256(new byte[] {1}));
    private static final DataContract CONTRACT = DataContract.builder()
            .id(DataContract.deriveId(OWNER, 1))
            .ownerId(OWNER)
            .documentSchema("note", Json.parse("""
                    {"type": "object", "required": ["message"], "additionalProperties": false,
                     "properties": {"message": {"type": "string", "maxLength": 1000, "position": 0}}}
                    """))
            .build();

    private final DocumentType type = CONTRACT.documentType("note");
    private final Author author = new Author(OWNER, Signer.fromHex(PRIVATE_KEY));
    private final AtomicLong nonce = new AtomicLong();

    /** With the key and a nonce given, a prepare asks no node, so this address is never dialled. */
    private final PlatformClient client = PlatformClient.connect(Network.of("bench", 106)
            .withAddresses(List.of(URI.create("inprocess://unused")))
            .withQuorumKeys(QuorumKeys.fixed(Map.of())));

    private final WriteOptions options = WriteOptions.defaults()
            .withProtocol(ProtocolVersion.of(14))
            .withKey(IdentityKey.of(
                    1,
                    Purpose.AUTHENTICATION,
                    SecurityLevel.HIGH,
                    KeyType.ECDSA_SECP256K1,
                    Signer.fromHex(PRIVATE_KEY).publicKey()));

    /** Validates, builds, signs and serializes a create. */
    @Benchmark
    public byte[] prepare() {
        Document note = type.newDocument(OWNER, Map.of("message", MESSAGE));
        return client.prepareDocumentCreate(note, author, options.withNonce(nonce.incrementAndGet()))
                .toBytes();
    }

    @TearDown
    public void close() {
        client.close();
    }

    static Map<String, Object> forPeer() {
        return Map.of(
                "message",
                MESSAGE,
                "privateKey",
                PRIVATE_KEY,
                "ownerId",
                OWNER.toString(),
                "contractId",
                CONTRACT.id().toString());
    }
}
