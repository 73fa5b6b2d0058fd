package org.evo4j.transition;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.evo4j.Bytes;
import org.evo4j.Identifier;
import org.evo4j.contract.Operation;
import org.evo4j.value.Value;

/** What a transition does to its document. A revision is the new one: the stored revision plus one. */
public sealed interface DocumentAction {
    /** Returns the operation. */
    Operation operation();

    /** A change to a document that exists, which raises its revision. */
    sealed interface Revising extends DocumentAction {
        /** Returns the revision that the document has afterwards. */
        long revision();
    }

    /** The credits that a create pays into the vote on a contested index. */
    record ContestFund(String indexName, long credits) {}

    /** Makes a document. */
    record Create(Bytes entropy, Map<String, Value> data, Optional<ContestFund> contestFund) implements DocumentAction {
        /** The length of the entropy, in bytes. */
        public static final int ENTROPY_SIZE = 32;

        /** Checks the entropy and copies the data. */
        public Create {
            if (entropy.size() != ENTROPY_SIZE) {
                throw new IllegalArgumentException("entropy has exactly 32 bytes, not " + entropy.size());
            }
            data = Collections.unmodifiableMap(new LinkedHashMap<>(data));
        }

        @Override
        public Operation operation() {
            return Operation.CREATE;
        }
    }

    /** Replaces all properties. */
    record Replace(long revision, Map<String, Value> data) implements Revising {
        /** Copies the data. */
        public Replace {
            data = Collections.unmodifiableMap(new LinkedHashMap<>(data));
        }

        @Override
        public Operation operation() {
            return Operation.REPLACE;
        }
    }

    /** Removes the document. */
    record Delete() implements DocumentAction {
        @Override
        public Operation operation() {
            return Operation.DELETE;
        }
    }

    /** Gives the document away. */
    record Transfer(long revision, Identifier recipientId) implements Revising {
        @Override
        public Operation operation() {
            return Operation.TRANSFER;
        }
    }

    /** Offers the document for a price in credits. */
    record SetPrice(long revision, long price) implements Revising {
        @Override
        public Operation operation() {
            return Operation.SET_PRICE;
        }
    }

    /** Buys the document for exactly this price in credits. */
    record Purchase(long revision, long price) implements Revising {
        @Override
        public Operation operation() {
            return Operation.PURCHASE;
        }
    }
}
