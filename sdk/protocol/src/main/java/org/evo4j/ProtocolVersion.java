package org.evo4j;

/**
 * A version of the Platform protocol, and the one place that says what varies with it.
 *
 * <p>Any number can be held, since old records and newer networks are readable as far as their bytes are known.
 * Writing needs a {@linkplain #requireWritable() supported} version.
 *
 * @param number the version, as blocks state it
 */
public record ProtocolVersion(int number) {
    /** The oldest version that evo4j writes for. */
    public static final ProtocolVersion OLDEST = new ProtocolVersion(11);

    /** The newest version that evo4j knows. */
    public static final ProtocolVersion LATEST = new ProtocolVersion(15);

    /** The most bytes in a signed transition, in every version. */
    public static final int MAX_TRANSITION_SIZE = 20_480;

    /** The most bytes in one field of a document, in every version. */
    public static final int MAX_FIELD_SIZE = 5_120;

    /** Checks that the number is positive. */
    public ProtocolVersion {
        if (number < 1) {
            throw new IllegalArgumentException("a protocol version is at least 1, not " + number);
        }
    }

    /** Returns the version with this number. */
    public static ProtocolVersion of(int number) {
        return new ProtocolVersion(number);
    }

    /**
     * Returns this version if evo4j can write for it.
     *
     * @throws UpgradeRequiredException if it is too new
     * @throws Evo4jException if it is too old
     */
    public ProtocolVersion requireWritable() {
        if (isUnknown()) {
            throw new UpgradeRequiredException("protocol " + number);
        }
        if (number < OLDEST.number) {
            throw new Evo4jException(
                    "protocol " + number + " is too old; evo4j writes for " + OLDEST + " to " + LATEST);
        }
        return this;
    }

    /**
     * Whether it is newer than {@link #LATEST}.
     *
     * @since 0.2.0
     */
    public boolean isUnknown() {
        return number > LATEST.number;
    }

    /**
     * Returns the version whose rules evo4j follows on a network of this version: itself, or the newest that it knows.
     *
     * @since 0.2.0
     */
    public ProtocolVersion orNewestKnown() {
        return isUnknown() ? LATEST : this;
    }

    /** Whether the id of a new document depends on the nonce of its create. */
    public boolean documentIdIncludesNonce() {
        return number >= 14;
    }

    /** Whether a replace that fails in a block spends its nonce. If not, the same bytes can be charged again. */
    public boolean failedReplaceSpendsNonce() {
        return number >= 12;
    }

    /** Whether nodes refuse bytes after the end of a transition. */
    public boolean refusesTrailingBytes() {
        return number >= 14;
    }

    /** The newest format of stored documents. */
    public int documentFormat() {
        return number >= 14 ? 3 : 2;
    }

    /** The format in which nodes store a contract that is written now. */
    public int storedContractFormat() {
        return number >= 15 ? 2 : 1;
    }

    /** The newest layout of a contract's configuration. */
    public int contractConfigVersion() {
        return number >= 14 ? 2 : 1;
    }

    /** Whether a document transition can carry an agreement to the type's action fees. */
    public boolean hasFeeAgreements() {
        return number >= 14;
    }

    /** The oldest layout of a contract's configuration that nodes take in a transition. */
    public int oldestContractConfigVersion() {
        return number >= 12 ? 1 : 0;
    }

    /** Whether a contract create can declare contract groups. */
    public boolean hasContractGroups() {
        return number >= 14;
    }

    /** Whether a contract's owner can pay the fee of an operation that costs tokens. */
    public boolean hasGasSponsors() {
        return number >= 14;
    }

    /** Whether a key with contract bounds signs only within them. */
    public boolean enforcesKeyBounds() {
        return number >= 14;
    }

    /** Whether nodes refuse a contract write that is signed by a key with a budget or an expiry. */
    public boolean refusesLimitedKeysForContracts() {
        return number >= 15;
    }

    /** Whether a node repeats its first refusal of the same bytes, even when the cause is gone. */
    public boolean replaysRefusals() {
        return number >= 15;
    }

    /** Whether nodes know the {@code refersTo} keyword. */
    public boolean hasReferences() {
        return number >= 14;
    }

    /** Whether a contested create states the most it will pay, rather than the exact price. */
    public boolean contestFundIsMaximum() {
        return number >= 14;
    }

    /** The credits that a contested create pays into the vote, before any increase for a crowded contest. */
    public long contestFund() {
        return number >= 14 ? 10_000_000_000L : 20_000_000_000L;
    }

    /** Whether names of properties and document types may hold a hyphen. */
    public boolean allowsHyphenInNames() {
        return number < 14;
    }

    /** The generation of the rules for document schemas: 0 up to protocol 11, then one more with each protocol. */
    public int schemaGeneration() {
        return Math.max(0, number - 11);
    }

    /** Whether a document can be deleted although its type keeps history. */
    public boolean deletesDocumentsWithHistory() {
        return number >= 15;
    }

    /** Whether nodes serve version 1 of the document query. */
    public boolean hasTypedQueries() {
        return number >= 12;
    }

    /** Whether index keys of unsigned properties are plain big-endian. Before, their top bit was flipped. */
    public boolean hasPlainUnsignedKeys() {
        return number >= 14;
    }

    /** Whether queries may hold several {@code in} clauses, obey every {@code orderBy} and resume at any cursor. */
    public boolean hasRevisedQueries() {
        return number >= 14;
    }

    /**
     * Whether there are {@code indexOnly} types and indexes on arrays.
     *
     * @since 0.2.0
     */
    public boolean hasIndexOnlyTypesAndArrays() {
        return number >= 14;
    }

    /**
     * Whether a summed property that is not bounded within ±2^27 has sums of 128 bits.
     *
     * @since 0.2.0
     */
    public boolean hasWideSums() {
        return number >= 15;
    }

    /** Whether a document that keeps history is a tree of its revisions, rather than a reference to the latest. */
    public boolean nestsDocumentHistory() {
        return number <= 14;
    }

    /** Whether honest proofs may hold forms that this release does not know. */
    public boolean mayHaveUnknownProofForms() {
        return number >= 15;
    }

    /** Whether proofs come in the first envelope, which is refused from any later version. */
    public boolean usesOldProofEnvelope() {
        return number <= 11;
    }

    /** Whether the proof of a write also covers the owner's balance. */
    public boolean writeProofHasBalance() {
        return number >= 14;
    }

    /**
     * Whether a withdrawal's Core fee has a limit, and is taken from its amount.
     *
     * @since 0.2.0
     */
    public boolean takesCoreFeeFromWithdrawal() {
        return number >= 14;
    }

    /**
     * Whether an identity create pays if a block meets it with a bad signature of a new key. If not, it is dropped.
     *
     * @since 0.2.0
     */
    public boolean chargesCreateForBadKeySignature() {
        return number <= 13;
    }

    /**
     * Whether an identity update pays if a block meets it with a bad signature of a new key. If not, it is dropped.
     *
     * @since 0.2.0
     */
    public boolean chargesUpdateForBadKeySignature() {
        return number <= 14;
    }

    /**
     * Whether each identity can claim a token once, if that has such a distribution.
     *
     * @since 0.2.0
     */
    public boolean hasOncePerIdentityClaims() {
        return number >= 14;
    }

    /**
     * Whether nodes can prove that a block holds a transition, with its result and fee.
     *
     * @since 0.2.0
     */
    public boolean hasBlockProofs() {
        return number >= 15;
    }

    /** Whether nodes answer the unproved status lookup for a transition. */
    public boolean hasStatusLookup() {
        return number >= 15;
    }

    /**
     * Whether the id of a group's action covers all of a new price or setting.
     *
     * @since 0.2.0
     */
    public boolean groupActionIdCoversValue() {
        return number >= 12;
    }

    /**
     * Returns the fewest credits that a withdrawal may have, at a Core fee of one duff a byte.
     *
     * @since 0.2.0
     */
    public long leastWithdrawal() {
        return number >= 14 ? 1_190_000 : number >= 12 ? 1_000_000 : 190_000;
    }

    /** Returns the number. */
    @Override
    public String toString() {
        return Integer.toString(number);
    }
}
