package org.evo4j.client.receipt;

import java.util.Optional;
import org.evo4j.Bytes;
import org.evo4j.client.Stage;
import org.evo4j.client.read.Method;
import org.evo4j.proof.Inclusion;
import org.evo4j.value.Value;
import org.evo4j.verify.Verified;
import org.evo4j.verify.Verifier;

/**
 * The call in a receipt, and what it shows about a transition. Receipts of several writes share one. Whatever reads
 * the call throws an {@code Evo4jException} if it cannot.
 */
sealed interface Evidence permits StateEvidence, BlockEvidence {
    Method method();

    Bytes request();

    Bytes response();

    /** Returns the contract that its documents are decoded with. */
    Optional<Bytes> contract();

    Verified<Value> verify(Optional<Bytes> transition, Verifier verifier);

    Receipt.Proves proves(Bytes transition, Verifier verifier);

    Stage stage(Bytes transition, Verifier verifier);

    Optional<Inclusion> inclusion(Bytes transition);
}
