package org.evo4j.plan;

import org.evo4j.Evo4jException;
import org.evo4j.Violation;

/** A {@link ContractDelta} contradicts itself, does not fit a contract, or cannot be made. Nothing was signed. */
public final class DeltaException extends Evo4jException {
    private final Reason reason;
    private final String path;

    DeltaException(Reason reason, String path, String problem) {
        super("invalid contract delta: " + new Violation(path, problem));
        this.reason = reason;
        this.path = path;
    }

    /** Returns what is wrong. */
    public Reason reason() {
        return reason;
    }

    /** Returns where, as a JSON Pointer into the contract. */
    public String path() {
        return path;
    }

    /** What can be wrong with a delta. */
    public enum Reason {
        /** A definition or document type is listed as both new and updated. */
        BOTH_NEW_AND_UPDATED,
        /** A keyword is both added and removed. */
        BOTH_ADDED_AND_REMOVED,
        /** The delta is for another contract. */
        OTHER_CONTRACT,
        /** The delta does not lead to the version after the contract's. */
        WRONG_VERSION,
        /** A new definition, document type, group, token or keyword is already there. */
        ALREADY_EXISTS,
        /** An updated definition or document type, or a removed keyword, is not there. */
        DOES_NOT_EXIST,
        /** The contracts differ in a way that no delta can express, such as a removed type or another config. */
        INEXPRESSIBLE
    }
}
