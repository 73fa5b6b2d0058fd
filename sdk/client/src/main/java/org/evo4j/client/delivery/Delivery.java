package org.evo4j.client.delivery;

import java.net.URI;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import org.evo4j.client.Broadcast;
import org.evo4j.client.NodesUnavailableException;
import org.evo4j.client.Outcome;
import org.evo4j.client.node.CallDeadline;
import org.evo4j.client.node.Calls;
import org.evo4j.client.prepare.NonceBook;
import org.evo4j.client.prepare.Preparer;
import org.evo4j.client.state.StateReader;
import org.evo4j.transition.SignedTransition;
import org.evo4j.transition.TransitionKind;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The second phase of writes: sends them and settles them, and tells the nonce book what it learns. */
public final class Delivery {
    private static final Logger LOG = LoggerFactory.getLogger(Delivery.class);
    private static final int SIGNATURE_ERROR_FAMILY = 2;

    final Calls calls;
    final StateReader state;
    final NonceBook nonces;
    final History history;
    final Courier courier;

    public Delivery(Calls calls, StateReader state, NonceBook nonces, History history, Courier courier) {
        this.calls = calls;
        this.state = state;
        this.nonces = nonces;
        this.history = history;
        this.courier = courier;
    }

    public Broadcast broadcast(SignedTransition signed, CallDeadline deadline) {
        Reply reply;
        try {
            reply = send(signed, deadline, new HashSet<>());
        } catch (NodesUnavailableException e) {
            throw new NodesUnavailableException("the broadcast", e.causes(), Optional.of(signed));
        }
        if (reply instanceof Reply.Refused refused) {
            return new Broadcast.Refused(signed.hash(), refused.error());
        }
        return reply.equals(new Reply.Taken(false))
                ? new Broadcast.Accepted(signed.hash())
                : new Broadcast.AlreadyKnown(signed.hash());
    }

    public Outcome settle(SignedTransition signed, boolean resend, CallDeadline deadline) {
        if (signed.kind() == TransitionKind.OTHER) {
            throw new IllegalArgumentException("evo4j can prove the result of document and contract writes only, and "
                    + signed.hash() + " is neither");
        }
        long started = deadline.time().nanoTime();
        Outcome outcome = new Wait(this, signed, resend, deadline).run();
        if (outcome instanceof Outcome.Committed committed) {
            history.committed(signed);
            nonces.spent(signed, committed.height());
            state.noteWritten(signed);
        } else if (outcome instanceof Outcome.Pending) {
            nonces.doubt(signed);
        } else {
            nonces.free(signed);
        }
        LOG.debug("{}", outcome);
        calls.observe(observer -> observer.onOutcome(outcome, calls.since(started)));
        return outcome;
    }

    Reply send(SignedTransition signed, CallDeadline deadline, Set<URI> tried) {
        Preparer.checkSize(signed.size());
        boolean known = signed.kind() != TransitionKind.OTHER;
        history.sending(signed);
        if (known) {
            nonces.hold(signed);
        }
        Reply reply = courier.send(signed, deadline, tried);
        LOG.debug("Sent {}: {}", signed, reply);
        if (reply instanceof Reply.Taken) {
            history.answered(signed, Optional.empty());
        } else if (known) {
            nonces.doubt(signed);
            if (reply instanceof Reply.Refused refused) {
                history.answered(signed, Optional.of(refused.error()));
                nonces.free(signed);
                if (refused.error().code() / 10_000 == SIGNATURE_ERROR_FAMILY) {
                    state.forgetKeys(signed.ownerId());
                }
            }
        }
        return reply;
    }
}
