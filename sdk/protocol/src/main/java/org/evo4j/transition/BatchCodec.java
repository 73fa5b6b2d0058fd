package org.evo4j.transition;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.LongPredicate;
import org.evo4j.Identifier;
import org.evo4j.codec.ByteReader;
import org.evo4j.codec.ByteWriter;
import org.evo4j.codec.ValueCodec;
import org.evo4j.contract.TokenCost;
import org.evo4j.value.Value;

/** The signable bytes of a document batch. */
final class BatchCodec {
    static final int TAG = 2;

    private static final int DELETE = 2;
    private static final int INDEX_ONLY_DELETE = 6;

    private BatchCodec() {}

    /** Reads from after the tag. Gives nothing for a batch that is not one known document operation. */
    static Optional<Transition> read(ByteReader in) {
        return read(in, kind -> kind < INDEX_ONLY_DELETE, kind -> readAction(in, kind))
                .map(Transition.class::cast);
    }

    /** Reads from the start. Gives nothing for any other transition. */
    static Optional<IndexOnlyDelete> readIndexOnlyDelete(ByteReader in) {
        Map<String, Value> values = new LinkedHashMap<>();
        IntFunction<DocumentAction> action = kind -> {
            values.putAll(ValueCodec.readMap(in));
            return new DocumentAction.Delete();
        };
        return in.u32() == TAG
                ? read(in, kind -> kind == INDEX_ONLY_DELETE, action).map(base -> new IndexOnlyDelete(base, values))
                : Optional.empty();
    }

    private static Optional<DocumentTransition> read(
            ByteReader in, LongPredicate wanted, IntFunction<DocumentAction> action) {
        int batchVersion = in.tag("batch version", 1);
        Identifier owner = in.identifier();
        if (in.length() != 1 || (batchVersion == 1 && in.u32() != 0)) {
            return Optional.empty();
        }
        long kind = in.u32();
        if (!wanted.test(kind)) {
            return Optional.empty();
        }
        in.tag("document transition version", 0);
        int baseVersion = in.tag("document transition base version", 2);
        Identifier id = in.identifier();
        long nonce = in.u64();
        String type = in.string();
        Identifier contract = in.identifier();
        Optional<TokenPayment> payment = baseVersion >= 1 ? in.optional(BatchCodec::readPayment) : Optional.empty();
        Optional<FeeAgreement> agreement = baseVersion >= 2 ? in.optional(BatchCodec::readAgreement) : Optional.empty();
        return Optional.of(new DocumentTransition(
                owner,
                contract,
                type,
                id,
                nonce,
                action.apply((int) kind),
                payment,
                agreement,
                in.u16(),
                new DocumentTransition.Framing(batchVersion, baseVersion)));
    }

    private static DocumentAction readAction(ByteReader in, int kind) {
        return switch (kind) {
            case 0 ->
                new DocumentAction.Create(
                        in.bytes(DocumentAction.Create.ENTROPY_SIZE),
                        ValueCodec.readMap(in),
                        in.optional(fund -> new DocumentAction.ContestFund(fund.string(), fund.u64())));
            case 1 -> new DocumentAction.Replace(in.u64(), ValueCodec.readMap(in));
            case DELETE -> new DocumentAction.Delete();
            case 3 -> new DocumentAction.Transfer(in.u64(), in.identifier());
            case 4 -> new DocumentAction.SetPrice(in.u64(), in.u64());
            default -> new DocumentAction.Purchase(in.u64(), in.u64());
        };
    }

    private static TokenPayment readPayment(ByteReader in) {
        in.tag("token payment version", 0);
        return new TokenPayment(
                in.optional(ByteReader::identifier),
                in.u16(),
                in.optionalU64(),
                in.optionalU64(),
                TokenCost.GasPayer.of(in.u32()));
    }

    private static FeeAgreement readAgreement(ByteReader in) {
        in.tag("fee agreement version", 0);
        return new FeeAgreement(
                in.u64(), in.u64(), in.optional(rise -> new FeeAgreement.Tolerance(rise.u64(), rise.u16())));
    }

    static byte[] encode(DocumentTransition transition) {
        int kind = switch (transition.action().operation()) {
            case CREATE -> 0;
            case REPLACE -> 1;
            case DELETE -> DELETE;
            case TRANSFER -> 3;
            case SET_PRICE -> 4;
            case PURCHASE -> 5;
        };
        return encode(transition, kind, out -> writeAction(out, transition.action()));
    }

    static byte[] encode(IndexOnlyDelete delete) {
        return encode(delete.base(), INDEX_ONLY_DELETE, out -> ValueCodec.writeMap(out, delete.values()));
    }

    private static byte[] encode(DocumentTransition transition, int kind, Consumer<ByteWriter> action) {
        DocumentTransition.Framing framing = transition.framing();
        ByteWriter out = new ByteWriter()
                .uint(TAG)
                .uint(framing.batchVersion())
                .identifier(transition.ownerId())
                .uint(1);
        if (framing.batchVersion() >= 1) {
            out.uint(0); // a document, not a token
        }

        out.uint(kind)
                .uint(0)
                .uint(framing.baseVersion())
                .identifier(transition.documentId())
                .uint(transition.nonce())
                .string(transition.documentType())
                .identifier(transition.contractId());
        if (framing.baseVersion() >= 1) {
            out.optional(transition.tokenPayment(), BatchCodec::writePayment);
        }
        if (framing.baseVersion() >= 2) {
            out.optional(transition.feeAgreement(), BatchCodec::writeAgreement);
        }
        action.accept(out);
        return out.uint(transition.userFeeIncrease()).toArray();
    }

    private static void writeAction(ByteWriter out, DocumentAction action) {
        if (action instanceof DocumentAction.Revising revising) {
            out.uint(revising.revision());
        }
        if (action instanceof DocumentAction.Create create) {
            ValueCodec.writeMap(out.raw(create.entropy()), create.data());
            out.optional(
                    create.contestFund(),
                    (to, fund) -> to.string(fund.indexName()).uint(fund.credits()));
        } else if (action instanceof DocumentAction.Replace replace) {
            ValueCodec.writeMap(out, replace.data());
        } else if (action instanceof DocumentAction.Transfer transfer) {
            out.identifier(transfer.recipientId());
        } else if (action instanceof DocumentAction.SetPrice offer) {
            out.uint(offer.price());
        } else if (action instanceof DocumentAction.Purchase purchase) {
            out.uint(purchase.price());
        }
    }

    private static void writePayment(ByteWriter out, TokenPayment payment) {
        out.uint(0)
                .optional(payment.contractId(), ByteWriter::identifier)
                .uint(payment.position())
                .optionalU64(payment.minimum())
                .optionalU64(payment.maximum())
                .uint(payment.gasPayer().code());
    }

    private static void writeAgreement(ByteWriter out, FeeAgreement agreement) {
        out.uint(0)
                .uint(agreement.ownerCredits())
                .uint(agreement.moderatorCredits())
                .optional(
                        agreement.tolerance(),
                        (to, rise) -> to.uint(rise.knownPermille()).uint(rise.percent()));
    }
}
