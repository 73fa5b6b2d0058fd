package org.evo4j.client.spi;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.evo4j.Identifier;
import org.evo4j.TimeSource;
import org.evo4j.client.Author;
import org.evo4j.client.WriteOptions;
import org.evo4j.client.settle.Event;
import org.evo4j.client.settle.LaneState;
import org.evo4j.client.settle.Next;
import org.evo4j.client.settle.Settlement;
import org.evo4j.client.settle.WriteHistory;
import org.evo4j.kind.Lane;
import org.evo4j.kind.StateKey;
import org.evo4j.kind.UnsignedWrite;
import org.evo4j.kind.WriteContext;
import org.evo4j.nonce.NonceState;
import org.evo4j.proof.BlockInfo;
import org.evo4j.transition.SignedTransition;

/** A client's delivery engine, as its outboxes use it. */
public interface Engine {
    TimeSource time();

    /** Restores stored bytes as this client's network reads them. */
    SignedTransition decode(byte[] bytes);

    /** The declaration holds for the client and all its outboxes. */
    void declareSoleWriter(Identifier identityId);

    Optional<BlockInfo> newestBlock();

    /** The height below which no answer is accepted. */
    long verifiedHeight();

    /** Raises that height to one that was verified earlier, by this process or another. */
    void raiseVerifiedHeight(long height);

    /**
     * States which nonces of a lane an outbox has in flight, and frees all others that it held or reserved.
     *
     * @param outbox any object that stands for it
     * @param reusable open nonces whose writes are no longer sent, which the next writes should close
     */
    void holdNonces(Lane lane, Object outbox, Collection<Long> held, Collection<Long> reusable);

    /**
     * Begins one step of a lane by reading its nonces.
     *
     * @param beforeRequest runs before anything that may take seconds
     */
    LaneSession begin(Lane lane, Runnable beforeRequest);

    /** One step's use of the network, for one thread. */
    interface LaneSession {
        /** As they were when the step began. */
        LaneState nonces();

        Next next(Settlement settlement);

        void tell(Settlement settlement, Event event);

        /** Judges settlements from reads that they share. One that throws holds up no other. */
        void judge(Map<Settlement, WriteHistory> settlements, BiConsumer<Settlement, RuntimeException> onFailure);

        /** Starts the request that a settlement needs, if any. Running the result waits for the reply. */
        Optional<Runnable> start(Settlement settlement, Supplier<WriteHistory> history);

        /** Lets the client learn from a verdict. */
        void record(Next.Done done);

        /** What the client remembers that bears on a write. */
        WriteHistory history(
                List<SignedTransition> versions,
                NonceState earlier,
                boolean readyAtEarlier,
                WriteHistory.Origin origin);

        /** Takes up to this many nonces, lowest first, until the next {@link #holdNonces}. */
        List<Long> reserve(Object outbox, int most);

        /** Takes one particular nonce in the same way, unless a write holds it. */
        boolean take(Object outbox, long nonce);

        /** Whether bytes with this nonce can be sent now without harm to those in flight. */
        boolean fits(long nonce);

        /** Names a document that checks will ask for, so that it is read with others. */
        void expect(StateKey key);

        /** The context for checking a request, against a state no older than {@link #nonces}. */
        WriteContext context(WriteOptions options);

        /** Hears further nodes, and reads the lane's contract and all else that checks ask for anew. */
        void catchUp();

        /**
         * Signs bytes that are not {@code taken} and that the client has not sent, raising the fee by up to {@code steps}
         * percent to find them.
         */
        Optional<SignedTransition> sign(
                UnsignedWrite write,
                Author author,
                WriteOptions options,
                long nonce,
                int steps,
                Predicate<SignedTransition> taken);
    }
}
