package org.evo4j.client.spi;

import java.net.URI;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.ObjLongConsumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.evo4j.Identifier;
import org.evo4j.TimeSource;
import org.evo4j.client.Author;
import org.evo4j.client.NodesUnavailableException;
import org.evo4j.client.WriteOptions;
import org.evo4j.client.settle.Event;
import org.evo4j.client.settle.LaneState;
import org.evo4j.client.settle.Next;
import org.evo4j.client.settle.Settlement;
import org.evo4j.client.settle.StateProof;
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

    boolean isSoleWriter(Identifier identityId);

    /** Whether writes can be proved by their blocks. A new client asks the network briefly, and presumes so if that fails. */
    boolean provesBlocks();

    Settlement.BlockProofs blockProofs();

    /** For each lane of a sole writer, the highest nonce that the client itself has prepared or sent. */
    Map<Lane, Long> directNonces();

    /** How far beyond a nonce the client's own writes account for all that is spent. */
    long accountedFrom(Lane lane, long known);

    /** The time between requests that keeps them within the nodes' limits. */
    Duration requestSpacing();

    /** Why no node gave a usable answer. */
    enum Outage {
        NO_QUORUM_KEY,
        OLD_BLOCKS,
        NO_ANSWER
    }

    Outage outageOf(NodesUnavailableException failure);

    Optional<BlockInfo> newestBlock();

    /** A chain as nodes describe it, without proof: when it began, and the greatest height that they know of. */
    record Chain(long genesisMillis, long height) {}

    /** Asks a few nodes, for about two seconds. Gives nothing unless most of them agree. */
    Optional<Chain> askForChain();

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

    /** How much of a token the client's own payments take that are on their way beside an outbox's. */
    long tokensInFlightBeside(Lane lane, Object outbox, Identifier tokenId);

    /** Keeps the nonce of an outbox's payment from every other write. */
    void bind(SignedTransition signed);

    /**
     * Tells an outbox each nonce that the client itself takes that an outbox could give to a payment and mistake for it, before any bytes under it
     * leave. If that throws, they do not. Running the result ends it.
     */
    Runnable onDirectNonce(ObjLongConsumer<Lane> outbox);

    /**
     * Begins one step of a lane by reading its nonces.
     *
     * @param beforeRequest runs before anything that may take seconds
     * @param sparing whether to give up on a read after two tries, even if nodes only throttle it
     * @param earlier a read of the nonces to go on from, in place of a new one
     */
    LaneSession begin(Lane lane, Runnable beforeRequest, boolean sparing, Optional<LaneState> earlier);

    /** How many nodes requests rotate over. */
    int nodesInUse();

    /** A request that a node answers once a block holds a write. Any thread may make it. */
    interface ResultPoll {
        URI node();

        /**
         * Blocks until the node answers, fails or has had its time. Gives the proof that the write's document or contract
         * exists as the write leaves it. Nothing else that the node says is kept, since it may be old by the time it is used.
         */
        Optional<StateProof> await();
    }

    /** One step's use of the network, for one thread. */
    interface LaneSession {
        /** As they were when the step began, or before. */
        LaneState nonces();

        Next next(Settlement settlement);

        void tell(Settlement settlement, Event event);

        /** Judges settlements from reads that they share. One that throws holds up no other. */
        void judge(Map<Settlement, WriteHistory> settlements, BiConsumer<Settlement, RuntimeException> onFailure);

        /** Starts the request that a settlement needs, if any. Running the result waits for the reply. */
        Optional<Runnable> start(Settlement settlement, Supplier<WriteHistory> history);

        /** Picks a node to wait at for the result of these bytes, if possible none of {@code passOver}. */
        Optional<ResultPoll> poll(SignedTransition version, Set<URI> passOver);

        /** Lets the client learn from a verdict. Returns the other write that nodes confirmed to have taken the nonce. */
        Optional<SignedTransition> record(Settlement settlement, Next.Done done);

        /** Sends bytes to one node, and returns whether it keeps them for the next block. */
        boolean isKeptInMempool(SignedTransition version);

        /** Why the lane's writes cannot be proved by their blocks now, if they cannot. */
        Optional<String> obstacleToBlockProofs();

        /** Reads the identity's credits. */
        long balance();

        /** Ends the client's own hold on the nonce of these bytes, if it has one. */
        void endHold(SignedTransition signed);

        /** Throws unless the client may sign for the network's protocol version. */
        void requireWritable();

        /** Throws as signing does if the author holds no key for a write. It asks no signer. */
        void requireKey(UnsignedWrite write, Author author, WriteOptions options);

        /** Whether an author who cannot sign this write holds a key that serves others. */
        boolean holdsWeakerKey(UnsignedWrite write, Author author, long nonce);

        /** What the client remembers that bears on a write. */
        WriteHistory history(
                List<SignedTransition> versions,
                NonceState earlier,
                boolean readyAtEarlier,
                WriteHistory.Origin origin);

        /** These versions of a write, after any that the client has signed as its retries. */
        List<SignedTransition> withRetries(List<SignedTransition> versions);

        /** Whether a payment can never run although its nonce is open, since every key that signed it is disabled. */
        boolean hasDisabledKeys(List<SignedTransition> versions);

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

        /** The block and the receipts of what the {@link #context} has read. */
        StateProof proof();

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
