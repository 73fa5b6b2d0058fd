package org.evo4j.transition;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Map;
import java.util.Optional;
import org.evo4j.Bytes;
import org.evo4j.DecodeException;
import org.evo4j.Identifier;
import org.evo4j.UpgradeRequiredException;
import org.evo4j.codec.ByteReader;
import org.evo4j.codec.ByteWriter;
import org.evo4j.codec.Hashes;
import org.evo4j.contract.DataContract;
import org.evo4j.document.Document;
import org.evo4j.funds.FundsTransition;
import org.evo4j.funds.SignedFunds;
import org.evo4j.identity.PlatformAddress;
import org.evo4j.token.wire.GroupSignature;
import org.evo4j.token.wire.SignedToken;
import org.evo4j.token.wire.TokenHistory;
import org.evo4j.value.Json;
import org.jspecify.annotations.Nullable;

/**
 * A signed write: bytes that can be stored, and sent any number of times from any process. They run at most once.
 * Immutable, and free of secrets.
 *
 * <p>For a kind that evo4j does not interpret ({@link TransitionKind#OTHER}) only the bytes and the hash are known, and
 * the other accessors throw {@link IllegalStateException}. Writes of identities, credits and tokens, and deletes of {@code indexOnly} documents, have that kind too, but they also
 * have an {@link #operation()}, an owner, a nonce and a fee increase.
 */
public final class SignedTransition {
    /** Six times what nodes accept, so that an oversized transition can still be inspected. */
    private static final int MAX_DECODED_SIZE = 128 * 1024;

    private final Bytes bytes;
    private final Bytes hash;
    private final @Nullable Parts parts;
    private final @Nullable SignedFunds funds;
    private final @Nullable SignedToken token;

    /** With {@code byValues}, the transition is only its base. */
    private record Parts(Transition transition, @Nullable IndexOnlyDelete byValues, long keyId, Bytes signature) {}

    private SignedTransition(
            byte[] bytes, @Nullable Parts parts, @Nullable SignedFunds funds, @Nullable SignedToken token) {
        this.funds = funds;
        this.token = token;
        this.bytes = Bytes.of(bytes);
        this.hash = Bytes.of(Hashes.sha256(bytes));
        this.parts = parts;
    }

    /** Joins a transition and its signature, which is not checked. */
    public static SignedTransition of(Transition transition, long keyId, Bytes signature) {
        return of(transition.signableBytes(), new Parts(transition, null, keyId, signature));
    }

    /**
     * Joins a delete and its signature, which is not checked.
     *
     * @since 0.2.0
     */
    public static SignedTransition of(IndexOnlyDelete delete, long keyId, Bytes signature) {
        return of(delete.signableBytes(), new Parts(delete.base(), delete, keyId, signature));
    }

    private static SignedTransition of(byte[] signable, Parts parts) {
        return new SignedTransition(
                new ByteWriter()
                        .raw(signable)
                        .uint(parts.keyId())
                        .bytes(parts.signature())
                        .toArray(),
                parts,
                null,
                null);
    }

    /** Not public API. */
    public static SignedTransition of(SignedFunds funds) {
        return new SignedTransition(funds.toBytes(), null, funds, null);
    }

    /** Not public API. */
    public static SignedTransition of(SignedToken token) {
        return new SignedTransition(token.toBytes(), null, null, token);
    }

    /**
     * Restores what {@link #toBytes()} or any other SDK produced, of up to 128 KiB. The bytes are kept exactly.
     *
     * @throws DecodeException if they are damaged, cut short or followed by more
     * @throws UpgradeRequiredException if they use a newer layout
     */
    public static SignedTransition fromBytes(byte[] bytes) {
        if (bytes.length > MAX_DECODED_SIZE) {
            throw new DecodeException(
                    "a transition of " + bytes.length + " bytes exceeds the limit of " + MAX_DECODED_SIZE);
        }
        byte[] copy = bytes.clone();
        ByteReader in = new ByteReader(copy, "transition");
        Optional<Parts> parts =
                TransitionDecoder.read(in).map(transition -> new Parts(transition, null, in.u32(), in.bytes()));
        if (parts.isPresent()) {
            in.expectEnd();
            return new SignedTransition(copy, parts.get(), null, null);
        }
        return new SignedTransition(
                copy,
                readIndexOnlyDelete(copy),
                SignedFunds.fromBytes(copy).orElse(null),
                SignedToken.fromBytes(copy).orElse(null));
    }

    /** Bytes of this kind that do not decode stay opaque, as they were before evo4j knew it. */
    private static @Nullable Parts readIndexOnlyDelete(byte[] bytes) {
        ByteReader in = new ByteReader(bytes, "transition");
        try {
            return BatchCodec.readIndexOnlyDelete(in)
                    .map(delete -> new Parts(delete.base(), delete, in.u32(), in.bytes()))
                    .filter(any -> in.remaining() == 0)
                    .orElse(null);
        } catch (DecodeException | UpgradeRequiredException e) {
            return null;
        }
    }

    /** Returns the bytes to store and to send. */
    public byte[] toBytes() {
        return bytes.toArray();
    }

    /** Returns the number of bytes. */
    public int size() {
        return bytes.size();
    }

    /** Returns the hash by which nodes and explorers know it. */
    public Bytes hash() {
        return hash;
    }

    /** Returns what it does. */
    public TransitionKind kind() {
        return parts == null || parts.byValues() != null
                ? TransitionKind.OTHER
                : parts.transition().kind();
    }

    /**
     * Returns its name, such as {@code documentCreate} or {@code creditTransfer}, or {@code other} if evo4j cannot read it.
     *
     * @since 0.2.0
     */
    public String operation() {
        if (token != null) {
            return token.transition().operation().label();
        }
        if (funds != null) {
            return funds.transition().operation();
        }
        return (parts == null ? TransitionKind.OTHER : parts.transition().kind()).label();
    }

    /**
     * Returns what was signed, if it is the delete of an {@code indexOnly} document.
     *
     * @since 0.2.0
     */
    public Optional<IndexOnlyDelete> indexOnlyDelete() {
        return Optional.ofNullable(parts).map(Parts::byValues);
    }

    /** Returns the write of a document, or the base of an {@link IndexOnlyDelete}. Not public API. */
    public Optional<DocumentTransition> documentWrite() {
        return parts != null && parts.transition() instanceof DocumentTransition write
                ? Optional.of(write)
                : Optional.empty();
    }

    /** Not public API. */
    public Optional<SignedFunds> funds() {
        return Optional.ofNullable(funds);
    }

    /** Not public API. */
    public Optional<SignedToken> token() {
        return Optional.ofNullable(token);
    }

    /**
     * Returns the id of the group's action that it proposes or approves, if it does.
     *
     * @since 0.2.0
     */
    public Optional<Identifier> groupActionId() {
        return token().flatMap(signed -> signed.transition().group()).map(GroupSignature::actionId);
    }

    /**
     * Returns the percentage added to its processing fee.
     *
     * @since 0.2.0
     */
    public int userFeeIncrease() {
        if (token != null) {
            return token.transition().userFeeIncrease();
        }
        return funds == null
                ? parts().transition().userFeeIncrease()
                : funds.transition().userFeeIncrease();
    }

    /**
     * Returns the identity that it makes, tops up or is sent by, if it is a write of identities or credits. For a create
     * this is the id that the identity gets if these bytes run.
     *
     * @since 0.2.0
     */
    public Optional<Identifier> identityId() {
        return funds().map(signed ->
                signed.transition() instanceof FundsTransition.OfIdentity named ? named.identityId() : null);
    }

    /**
     * Returns the id of the record that Platform keeps of a withdrawal, if it is one.
     *
     * @since 0.2.0
     */
    public Optional<Identifier> withdrawalId() {
        return funds().flatMap(signed -> signed.transition() instanceof FundsTransition.CreditWithdrawal withdrawal
                ? withdrawal.withdrawalId()
                : Optional.empty());
    }

    /** Returns what was signed. */
    public Transition transition() {
        if (parts().byValues() != null) {
            throw new IllegalStateException(this + " deletes an indexOnly document; see indexOnlyDelete()");
        }
        return parts().transition();
    }

    /** Returns the identity that signed it and pays for it, or the {@linkplain PlatformAddress#authorId() id} of the address that does. */
    public Identifier ownerId() {
        return token != null
                ? token.transition().ownerId()
                : funds().flatMap(SignedFunds::senderId)
                        .orElseGet(() -> parts().transition().ownerId());
    }

    /** Returns the contract that it writes, or writes to. */
    public Identifier contractId() {
        return token != null
                ? token.transition().contractId()
                : parts().transition().contractId();
    }

    /** Returns its nonce. */
    public long nonce() {
        return token != null
                ? token.transition().nonce()
                : funds().flatMap(SignedFunds::nonce)
                        .orElseGet(() -> parts().transition().nonce());
    }

    /**
     * Returns the id of its document. For a create this is the id that the document gets if these very bytes run; a
     * create that is prepared again gets another.
     *
     * @throws IllegalStateException if it writes no document
     */
    public Identifier documentId() {
        if (token == null && parts().transition() instanceof DocumentTransition document) {
            return document.documentId();
        }
        throw new IllegalStateException(this + " has no document");
    }

    /** Returns the id of the identity's key that signed it. */
    public long keyId() {
        if (token != null) {
            return token.keyId();
        }
        return funds != null && funds.transition() instanceof FundsTransition.ByIdentity
                ? funds.signatures().keyId()
                : parts().keyId();
    }

    /** Returns the signature. */
    public Bytes signature() {
        return token != null ? token.signature() : parts().signature();
    }

    /** Whether the stored document, or its absence, is exactly what this document write leaves behind, or this token write's history. */
    public boolean isShownBy(Optional<Document> stored) {
        if (token != null) {
            return stored.filter(document -> TokenHistory.records(document, token.transition()))
                    .isPresent();
        }
        return parts().byValues() == null
                && transition() instanceof DocumentTransition write
                && write.isShownBy(stored);
    }

    /** Whether this is a contract write and the stored contract is exactly what it leaves behind. */
    public boolean isShownBy(DataContract stored) {
        return parts().transition() instanceof ContractTransition write && write.isShownBy(stored);
    }

    /** Returns its fields, for {@link Json#write}. */
    @JsonValue
    public Map<String, Object> toMap() {
        return TransitionJson.write(this);
    }

    private Parts parts() {
        if (parts == null) {
            throw new IllegalStateException(this + " is neither a document nor a contract write"
                    + (funds == null && token == null ? ", so evo4j knows only its bytes and hash" : ""));
        }
        return parts;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof SignedTransition that && hash.equals(that.hash);
    }

    @Override
    public int hashCode() {
        return hash.hashCode();
    }

    @Override
    public String toString() {
        return operation() + " " + hash;
    }
}
