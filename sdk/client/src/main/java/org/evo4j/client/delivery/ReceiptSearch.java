package org.evo4j.client.delivery;

import java.util.List;
import java.util.Optional;
import org.evo4j.client.node.CallDeadline;
import org.evo4j.client.node.Calls;
import org.evo4j.client.receipt.Receipt;
import org.evo4j.client.settle.Next;
import org.evo4j.client.settle.ProofReply;
import org.evo4j.client.settle.ProofSearch;
import org.evo4j.transition.SignedTransition;

/** Asks one node after another for the block of a write, on the calling thread. */
record ReceiptSearch(Calls calls, BlockProver prover, List<SignedTransition> versions, CallDeadline deadline) {
    /** Gives nothing if no node proves one. {@code newest} is the height that a node must have reached to say that it has none. */
    Optional<Receipt> run(long newest) {
        ProofSearch search = new ProofSearch();
        while (search.goesOn(true, calls.pool().size()) && !deadline.isSpent()) {
            Next next = search.next(
                    versions, newest, newest, calls.now(), calls.pool().size());
            if (next instanceof Next.Prove prove) {
                prover.pick(prove.passOver(), deadline)
                        .ifPresentOrElse(
                                node -> search.record(
                                        node.address(),
                                        prover.prove(node, prove, versions, () -> deadline),
                                        calls.now(),
                                        calls.pool().size()),
                                () -> calls.pause(deadline.cap(calls.pool().throttledFor())));
            } else if (next instanceof Next.Pause pause) {
                calls.pause(deadline.cap(pause.duration()));
            }
        }
        return search.found().filter(ProofReply.InBlock::isVersion).map(ProofReply.InBlock::receipt);
    }
}
