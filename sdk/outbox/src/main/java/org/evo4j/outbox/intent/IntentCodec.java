package org.evo4j.outbox.intent;

import org.evo4j.client.WriteOptions;
import org.evo4j.client.state.Lane;
import org.evo4j.codec.ByteReader;
import org.evo4j.codec.ByteWriter;
import org.evo4j.contract.TokenCost;
import org.evo4j.transition.TokenPayment;

/** The stored bytes of an intent. Every format that was ever released must stay readable. */
public final class IntentCodec {
    private static final int FORMAT = 1;

    private IntentCodec() {}

    public static byte[] encode(Intent intent) {
        WriteOptions options = intent.options();
        return new ByteWriter()
                .uint(FORMAT)
                .string(intent.kind().name())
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
        in.tag("stored write format", FORMAT);
        return new Intent(
                Intent.Kind.valueOf(in.string()),
                new Lane(in.identifier(), in.optional(ByteReader::identifier)),
                in.string(),
                in.optional(ByteReader::identifier),
                in.optional(ByteReader::string),
                in.u64(),
                in.bytes(),
                readOptions(in));
    }

    private static WriteOptions readOptions(ByteReader in) {
        WriteOptions options = WriteOptions.defaults().withUserFeeIncrease(in.u16());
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
