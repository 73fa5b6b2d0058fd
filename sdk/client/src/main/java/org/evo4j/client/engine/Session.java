package org.evo4j.client.engine;

import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.evo4j.client.Author;
import org.evo4j.client.WriteOptions;
import org.evo4j.client.delivery.SettlementDriver;
import org.evo4j.client.node.CallDeadline;
import org.evo4j.client.prepare.KeyChooser;
import org.evo4j.client.prepare.Preparer;
import org.evo4j.client.settle.DisabledKeys;
import org.evo4j.client.settle.Event;
import org.evo4j.client.settle.LaneState;
import org.evo4j.client.settle.Next;
import org.evo4j.client.settle.Settlement;
import org.evo4j.client.settle.StateProof;
import org.evo4j.client.settle.WriteHistory;
import org.evo4j.client.spi.Engine;
import org.evo4j.client.state.StateSnapshot;
import org.evo4j.kind.Lane;
import org.evo4j.kind.StateKey;
import org.evo4j.kind.UnsignedWrite;
import org.evo4j.kind.WriteContext;
import org.evo4j.nonce.NonceState;
import org.evo4j.transition.SignedTransition;

/** One step of an outbox's lane, on the parts of its client. */
final class Session implements Engine.LaneSession {
    private final ClientEngine engine;
    private final Lane lane;
    private final Supplier<CallDeadline> deadline;
    private final SettlementDriver driver;
    private final StateSnapshot snapshot;
    private final LaneState nonces;

    Session(ClientEngine engine, Lane lane, Optional<LaneState> earlier, Supplier<CallDeadline> deadline) {
        this.engine = engine;
        this.lane = lane;
        this.deadline = deadline;
        this.driver = new SettlementDriver(
                engine.calls(), engine.state(), engine.nonces(), engine.recent(), engine.prover(), lane, deadline);
        this.snapshot = new StateSnapshot(engine.state(), deadline);
        this.nonces = earlier.orElseGet(driver::readNonces);
    }

    @Override
    public LaneState nonces() {
        return nonces;
    }

    @Override
    public Next next(Settlement settlement) {
        return driver.next(settlement);
    }

    @Override
    public void tell(Settlement settlement, Event event) {
        driver.tell(settlement, event);
    }

    @Override
    public void judge(Map<Settlement, WriteHistory> settlements, BiConsumer<Settlement, RuntimeException> onFailure) {
        driver.judge(nonces, settlements, onFailure);
    }

    @Override
    public Optional<Runnable> start(Settlement settlement, Supplier<WriteHistory> history) {
        return driver.start(settlement, history);
    }

    @Override
    public Optional<Engine.ResultPoll> poll(SignedTransition version, Set<URI> passOver) {
        return driver.poll(version, passOver);
    }

    @Override
    public Optional<SignedTransition> record(Settlement settlement, Next.Done done) {
        return driver.record(settlement, done);
    }

    @Override
    public boolean isKeptInMempool(SignedTransition version) {
        return driver.isKeptInMempool(version);
    }

    @Override
    public Optional<String> obstacleToBlockProofs() {
        return nonces.protocol().hasBlockProofs()
                ? engine.prover().obstacle(lane, nonces.height(), deadline)
                : Optional.of("protocol " + nonces.protocol() + " has no block proofs");
    }

    @Override
    public long balance() {
        return engine.state().balance(lane.ownerId(), deadline.get());
    }

    @Override
    public void endHold(SignedTransition signed) {
        engine.recent().find(signed).ifPresent(entry -> engine.nonces().free(lane, signed.nonce(), entry));
    }

    @Override
    public void requireWritable() {
        engine.preparer().rulesFor(nonces.protocol());
    }

    @Override
    public void requireKey(UnsignedWrite write, Author author, WriteOptions options) {
        var unused = keys(author, options).choose(write.keyRule());
    }

    @Override
    public boolean holdsWeakerKey(UnsignedWrite write, Author author, long nonce) {
        return keys(author, WriteOptions.defaults()).holdsOtherKey(write, nonce);
    }

    @Override
    public WriteHistory history(
            List<SignedTransition> versions, NonceState earlier, boolean readyAtEarlier, WriteHistory.Origin origin) {
        return engine.recent().history(versions, earlier, readyAtEarlier, origin);
    }

    @Override
    public List<SignedTransition> withRetries(List<SignedTransition> versions) {
        return engine.recent().withRetries(versions);
    }

    @Override
    public boolean hasDisabledKeys(List<SignedTransition> versions) {
        return DisabledKeys.end(
                withRetries(versions), snapshot, () -> driver.readNonces().nonces());
    }

    @Override
    public List<Long> reserve(Object outbox, int most) {
        return engine.nonces().reserveSome(lane, outbox, most);
    }

    @Override
    public boolean take(Object outbox, long nonce) {
        return engine.nonces().take(lane, nonce, outbox);
    }

    @Override
    public boolean fits(long nonce) {
        return engine.nonces().fits(lane, nonce);
    }

    @Override
    public void expect(StateKey key) {
        snapshot.expect(key);
    }

    @Override
    public WriteContext context(WriteOptions options) {
        return engine.preparer().context(lane.ownerId(), options, nonces.protocol(), snapshot);
    }

    @Override
    public StateProof proof() {
        return new StateProof(Math.max(nonces.height(), snapshot.height()), snapshot::receipt);
    }

    @Override
    public void catchUp() {
        snapshot.catchUp();
        lane.contractId().ifPresent(snapshot::contract);
    }

    @Override
    public Optional<SignedTransition> sign(
            UnsignedWrite write,
            Author author,
            WriteOptions options,
            long nonce,
            int steps,
            Predicate<SignedTransition> taken) {
        write.checkSize(nonce, options.userFeeIncrease());
        KeyChooser.Chosen signer = keys(author, options).choose(write.keyRule());
        // The salt keeps these bytes apart from any that the client signed for the same change before a restart.
        Optional<SignedTransition> signed = Preparer.signUnseen(
                write,
                signer,
                nonce,
                options.userFeeIncrease(),
                steps,
                engine.preparer().randomBytes(),
                taken.or(engine.recent()::wasSent));
        signed.ifPresent(bytes -> engine.recent().signedByOutbox(bytes, nonces.nonces()));
        return signed;
    }

    /** A missing key only pauses the lane, unless the write names its key. */
    private KeyChooser keys(Author author, WriteOptions options) {
        return new KeyChooser(
                engine.state(),
                engine.time(),
                author,
                options,
                deadline,
                options.keyId().isPresent());
    }
}
