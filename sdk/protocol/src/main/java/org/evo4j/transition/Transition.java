package org.evo4j.transition;

import org.evo4j.Identifier;

/** What a write says, before it is signed. */
public sealed interface Transition permits DocumentTransition, ContractTransition {
    /** Returns what it does. */
    TransitionKind kind();

    /** Returns the identity that signs and pays. */
    Identifier ownerId();

    /** Returns the contract that it writes, or writes to. */
    Identifier contractId();

    /** Returns the identity's own nonce for a contract create, and otherwise its nonce for the contract. */
    long nonce();

    /** Returns the percentage added to the processing fee, which raises its priority. */
    int userFeeIncrease();

    /** Returns the bytes that the signature covers: all but the key id and the signature itself. */
    byte[] signableBytes();
}
