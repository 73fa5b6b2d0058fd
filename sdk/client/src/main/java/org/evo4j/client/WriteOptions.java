package org.evo4j.client;

import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Consumer;
import org.evo4j.Bytes;
import org.evo4j.ProtocolVersion;
import org.evo4j.identity.IdentityKey;
import org.evo4j.nonce.NonceState;
import org.evo4j.transition.TokenPayment;

/**
 * The choices for one write. Immutable.
 *
 * <p>evo4j agrees to no cost beyond the ordinary fee unasked: a write that costs tokens, a contest fund or an action fee
 * is refused unless the matching maximum is set here.
 */
public final class WriteOptions {
    private static final int ENTROPY_SIZE = 32;
    private static final WriteOptions DEFAULTS = new WriteOptions();

    private OptionalLong nonce = OptionalLong.empty();
    private Optional<Bytes> entropy = Optional.empty();
    private int userFeeIncrease;
    private OptionalLong keyId = OptionalLong.empty();
    private Optional<IdentityKey> key = Optional.empty();
    private Optional<ProtocolVersion> protocol = Optional.empty();
    private Optional<TokenPayment> tokenPayment = Optional.empty();
    private OptionalLong maxTokenCost = OptionalLong.empty();
    private OptionalLong maxContestFund = OptionalLong.empty();
    private OptionalLong maxActionFee = OptionalLong.empty();
    private boolean checksReferences = true;
    private boolean acceptsUndecidable;
    private Optional<RetryPolicy> retryPolicy = Optional.empty();

    private WriteOptions() {}

    /** Returns the options with nothing set. */
    public static WriteOptions defaults() {
        return DEFAULTS;
    }

    /** Uses this nonce rather than the next free one. With {@link #withKey} too, a document write is prepared offline. To retry a rejected write, use {@link PlatformClient#prepareRetry} instead. */
    public WriteOptions withNonce(long nonce) {
        return with(copy -> copy.nonce = OptionalLong.of(within("a nonce", nonce, 1, NonceState.MAX_NONCE)));
    }

    /** Derives a new document's id from these 32 bytes rather than random ones. Never use them for two different creates. */
    public WriteOptions withEntropy(byte[] entropy) {
        if (entropy.length != ENTROPY_SIZE) {
            throw new IllegalArgumentException("entropy has exactly 32 bytes, not " + entropy.length);
        }
        return with(copy -> copy.entropy = Optional.of(Bytes.of(entropy)));
    }

    /** Adds a percentage, up to 65,535, to the processing fee, which raises the write's priority. */
    public WriteOptions withUserFeeIncrease(int percent) {
        return with(copy -> copy.userFeeIncrease = (int) within("a fee increase", percent, 0, 0xffff));
    }

    /** Signs with this one of the identity's keys. */
    public WriteOptions withKeyId(long keyId) {
        return with(copy -> copy.keyId = OptionalLong.of(within("a key id", keyId, 0, 0xffff_ffffL)));
    }

    /** Signs with this key, without fetching the identity's. */
    public WriteOptions withKey(IdentityKey key) {
        return with(copy -> copy.key = Optional.of(key));
    }

    /** Encodes for this protocol. Otherwise it is the network's; offline, the last one seen or else the newest. */
    public WriteOptions withProtocol(ProtocolVersion protocol) {
        return with(copy -> copy.protocol = Optional.of(protocol.requireWritable()));
    }

    /** Sends exactly this consent to a token cost. {@link #withMaxTokenCost} is the short way. */
    public WriteOptions withTokenPayment(TokenPayment payment) {
        return with(copy -> copy.tokenPayment = Optional.of(payment));
    }

    /** Agrees to pay up to this many of the token that the document type asks for. */
    public WriteOptions withMaxTokenCost(long tokens) {
        return with(copy -> copy.maxTokenCost = amount(tokens));
    }

    /** Agrees to pay up to this many credits into the vote, if the new document is contested. */
    public WriteOptions withMaxContestFund(long credits) {
        return with(copy -> copy.maxContestFund = amount(credits));
    }

    /** Agrees to pay up to this many credits of the action fee that the document type declares. */
    public WriteOptions withMaxActionFee(long credits) {
        return with(copy -> copy.maxActionFee = amount(credits));
    }

    /** Leaves it to the node to check that referenced identities and contracts exist, as an offline prepare does. */
    public WriteOptions withoutReferenceChecks() {
        return with(copy -> copy.checksReferences = false);
    }

    /**
     * Sends a payment although its author is not declared a sole writer, or a token that keeps no history. It still runs at most once, but unless its block is proved its outcome is
     * undecidable, and an outbox parks it.
     *
     * @since 0.2.0
     */
    public WriteOptions acceptingUndecidable() {
        return with(copy -> copy.acceptsUndecidable = true);
    }

    /** Uses this policy rather than the client's. */
    public WriteOptions withRetryPolicy(RetryPolicy policy) {
        return with(copy -> copy.retryPolicy = Optional.of(policy));
    }

    /** Returns the caller's nonce. */
    public OptionalLong nonce() {
        return nonce;
    }

    /** Returns the caller's entropy. */
    public Optional<Bytes> entropy() {
        return entropy;
    }

    /** Returns the percentage added to the processing fee. */
    public int userFeeIncrease() {
        return userFeeIncrease;
    }

    /** Returns the id of the chosen key. */
    public OptionalLong keyId() {
        return keyId;
    }

    /** Returns the given key. */
    public Optional<IdentityKey> key() {
        return key;
    }

    /** Returns the given protocol. */
    public Optional<ProtocolVersion> protocol() {
        return protocol;
    }

    /** Returns the given consent to a token cost. */
    public Optional<TokenPayment> tokenPayment() {
        return tokenPayment;
    }

    /** Returns the most tokens to pay. */
    public OptionalLong maxTokenCost() {
        return maxTokenCost;
    }

    /** Returns the most credits to pay into a contest. */
    public OptionalLong maxContestFund() {
        return maxContestFund;
    }

    /** Returns the most credits to pay as an action fee. */
    public OptionalLong maxActionFee() {
        return maxActionFee;
    }

    /** Whether references are checked before a nonce is taken. */
    public boolean checksReferences() {
        return checksReferences;
    }

    /**
     * Whether a payment may be sent without a sole writer.
     *
     * @since 0.2.0
     */
    public boolean acceptsUndecidable() {
        return acceptsUndecidable;
    }

    /** Returns the policy of this call. */
    public Optional<RetryPolicy> retryPolicy() {
        return retryPolicy;
    }

    private WriteOptions with(Consumer<WriteOptions> change) {
        WriteOptions copy = new WriteOptions();
        copy.nonce = nonce;
        copy.entropy = entropy;
        copy.userFeeIncrease = userFeeIncrease;
        copy.keyId = keyId;
        copy.key = key;
        copy.protocol = protocol;
        copy.tokenPayment = tokenPayment;
        copy.maxTokenCost = maxTokenCost;
        copy.maxContestFund = maxContestFund;
        copy.maxActionFee = maxActionFee;
        copy.checksReferences = checksReferences;
        copy.acceptsUndecidable = acceptsUndecidable;
        copy.retryPolicy = retryPolicy;
        change.accept(copy);
        return copy;
    }

    private static OptionalLong amount(long amount) {
        return OptionalLong.of(within("a maximum", amount, 0, Long.MAX_VALUE));
    }

    private static long within(String what, long value, long least, long most) {
        if (value < least || value > most) {
            throw new IllegalArgumentException(what + " is from " + least + " to " + most + ", not " + value);
        }
        return value;
    }
}
