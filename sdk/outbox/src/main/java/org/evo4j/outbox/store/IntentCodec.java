package org.evo4j.outbox.store;

import java.util.List;
import org.evo4j.Bytes;
import org.evo4j.client.WriteOptions;
import org.evo4j.codec.ByteReader;
import org.evo4j.codec.ByteWriter;
import org.evo4j.contract.TokenCost;
import org.evo4j.kind.Intent;
import org.evo4j.kind.Lane;
import org.evo4j.kind.StateKey;
import org.evo4j.kind.registry.Kinds;
import org.evo4j.transition.SignedTransition;
import org.evo4j.transition.TokenPayment;

/** The stored bytes of an intent. Every format that was ever released must stay readable. */
public final class IntentCodec {
    private static final int FORMAT = 1;

    /** The same bytes, for a payment that accepts an undecidable outcome. */
    private static final int ACCEPTING_UNDECIDABLE = 2;

    /** The same bytes, for a payment that was accepted without a sole writer. */
    private static final int UNDECLARED = 3;

    private IntentCodec() {}

    public static byte[] encode(Intent intent) {
        WriteOptions options = intent.options();
        return new ByteWriter()
                .uint(intent.undeclared() ? UNDECLARED : options.acceptsUndecidable() ? ACCEPTING_UNDECIDABLE : FORMAT)
                .string(intent.kind())
                .identifier(intent.lane().ownerId())
                .optional(intent.lane().contractId(), ByteWriter::identifier)
                .string(intent.typeName())
                .optional(intent.documentId(), ByteWriter::identifier)
                .optional(intent.earlierKey(), ByteWriter::string)
                .uint(intent.number())
                .bytes(intent.payload())
                .uint(options.userFeeIncrease())
                .optionalU64(options.keyId())
                .optional(options.entropy(), ByteWriter::bytes)
                .optional(
                        options.tokenPayment(),
                        (out, payment) -> out.optional(payment.contractId(), ByteWriter::identifier)
                                .uint(payment.position())
                                .optionalU64(payment.minimum())
                                .optionalU64(payment.maximum())
                                .uint(payment.gasPayer().code()))
                .optionalU64(options.maxTokenCost())
                .optionalU64(options.maxContestFund())
                .optionalU64(options.maxActionFee())
                .bool(options.checksReferences())
                .toArray();
    }

    public static Intent decode(byte[] bytes) {
        ByteReader in = new ByteReader(bytes, "stored write");
        int format = in.tag("stored write format", UNDECLARED);
        WriteOptions base = format == ACCEPTING_UNDECIDABLE
                ? WriteOptions.defaults().acceptingUndecidable()
                : WriteOptions.defaults();
        return new Intent(
                knownKind(in.string()),
                new Lane(in.identifier(), in.optional(ByteReader::identifier)),
                in.string(),
                in.optional(ByteReader::identifier),
                in.optional(ByteReader::string),
                in.u64(),
                in.bytes(),
                readOptions(in, base),
                format == UNDECLARED);
    }

    /** The intent of bytes that come signed. */
    public static Intent ofSigned(String kind, SignedTransition signed) {
        StateKey key = Kinds.key(signed);
        return Intent.of(
                kind,
                Kinds.lane(signed),
                key.isInAContract() ? key.typeName() : "",
                key.documentId(),
                0,
                Bytes.of(signed.toBytes()));
    }

    /** Compares by meaning, and leaves the options out. */
    static boolean areTheSameWrite(Intent first, Intent second) {
        return identity(first).equals(identity(second));
    }

    private static List<Object> identity(Intent intent) {
        Object content = intent.isSigned()
                ? intent.payload()
                : Kinds.named(intent.kind()).meaning(intent);
        return List.of(intent.kind(), intent.lane(), intent.typeName(), intent.earlierKey(), intent.number(), content);
    }

    private static String knownKind(String name) {
        return name.equals(Intent.SIGNED) || name.equals(Intent.CLOSER)
                ? name
                : Kinds.named(name).name();
    }

    private static WriteOptions readOptions(ByteReader in, WriteOptions base) {
        WriteOptions options = base.withUserFeeIncrease(in.u16());
        options = in.bool() ? options.withKeyId(in.u32()) : options;
        options = in.bool() ? options.withEntropy(in.bytes().toArray()) : options;
        if (in.bool()) {
            options = options.withTokenPayment(new TokenPayment(
                    in.optional(ByteReader::identifier),
                    in.u16(),
                    in.optionalU64(),
                    in.optionalU64(),
                    TokenCost.GasPayer.of(in.u32())));
        }
        options = in.bool() ? options.withMaxTokenCost(in.u64()) : options;
        options = in.bool() ? options.withMaxContestFund(in.u64()) : options;
        options = in.bool() ? options.withMaxActionFee(in.u64()) : options;
        return in.bool() ? options : options.withoutReferenceChecks();
    }
}
