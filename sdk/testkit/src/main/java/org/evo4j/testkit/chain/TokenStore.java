package org.evo4j.testkit.chain;

import java.util.List;
import java.util.Optional;
import org.evo4j.Bytes;
import org.evo4j.Identifier;
import org.evo4j.codec.ByteReader;
import org.evo4j.codec.ByteWriter;
import org.evo4j.consensus.ErrorKind;
import org.evo4j.grove.DrivePaths;
import org.evo4j.testkit.merk.Merk;
import org.evo4j.testkit.merk.Stored;
import org.evo4j.token.TokenPrice;
import org.evo4j.token.wire.TokenCodec;

/** What the state holds of one token. Every change keeps the supply equal to the sum of the balances. */
public record TokenStore(Identifier id) {
    /** Where a token is defined. */
    public record Origin(Identifier contractId, int position) {}

    /** Makes a new token's trees, and hands out its base supply. */
    static State create(State before, TokenSettings token) {
        TokenStore store = token.store();
        byte[] origin = new ByteWriter()
                .u8(0)
                .identifier(token.contract().id())
                .uint(token.position())
                .toArray();
        State state = store.withBalanceTree(before)
                .put(DrivePaths.tokenInfos(store.id), Merk.EMPTY)
                .put(DrivePaths.tokenContractInfo(store.id), State.item(origin))
                .put(DrivePaths.tokenSupply(store.id), new Stored.Sum(store.supply(before)));
        state = store.withPaused(state, token.flag("startAsPaused"));
        Identifier holder = token.destination().orElse(token.contract().ownerId());
        return store.add(state, holder, token.number("baseSupply").orElse(0L));
    }

    public Optional<Origin> origin(State state) {
        return read(state, DrivePaths.tokenContractInfo(id)).map(in -> {
            in.u8(); // the version
            return new Origin(in.identifier(), in.u16());
        });
    }

    /** Gives nothing for an identity that never held the token. */
    public Optional<Long> storedBalance(State state, Identifier holder) {
        return state.grove().get(balancePath(holder)) instanceof Stored.Sum sum
                ? Optional.of(sum.value())
                : Optional.empty();
    }

    public long balance(State state, Identifier holder) {
        return state.sum(balancePath(holder));
    }

    public long supply(State state) {
        return state.sum(DrivePaths.tokenSupply(id));
    }

    public State withBalance(State state, Identifier holder, long amount) {
        long others = supply(state) - balance(state, holder);
        if (amount > Long.MAX_VALUE - others) {
            throw new IllegalArgumentException("the supply of a token cannot exceed " + Long.MAX_VALUE);
        }
        return withBalanceTree(state)
                .put(balancePath(holder), new Stored.Sum(amount))
                .put(DrivePaths.tokenSupply(id), new Stored.Sum(others + amount));
    }

    /** Mints, or burns a negative amount. */
    State add(State state, Identifier holder, long amount) {
        return amount == 0 ? state : withBalance(state, holder, balance(state, holder) + amount);
    }

    State move(State state, Identifier from, Identifier to, long amount) {
        return add(add(state, from, -amount), to, amount);
    }

    /** Gives nothing for an identity that was never frozen. */
    public Optional<Boolean> frozen(State state, Identifier holder) {
        return flag(state, infoPath(holder));
    }

    boolean isFrozen(State state, Identifier holder) {
        return frozen(state, holder).orElse(false);
    }

    public State withFrozen(State state, Identifier holder, boolean frozen) {
        return withFlag(state, infoPath(holder), frozen);
    }

    /** Gives nothing for an unknown token. */
    public Optional<Boolean> paused(State state) {
        return flag(state, DrivePaths.tokenStatus(id));
    }

    boolean isPaused(State state) {
        return paused(state).orElse(false);
    }

    public State withPaused(State state, boolean paused) {
        return withFlag(state, DrivePaths.tokenStatus(id), paused);
    }

    public Optional<TokenPrice> price(State state) {
        return read(state, DrivePaths.tokenPrice(id)).map(TokenCodec::readPrice);
    }

    State withPrice(State state, Optional<TokenPrice> price) {
        List<Bytes> path = DrivePaths.tokenPrice(id);
        return price.map(schedule -> state.put(path, new Stored.Item(TokenCodec.priceBytes(schedule))))
                .orElseGet(() -> state.remove(path, path.size()));
    }

    void requireBalance(State state, Identifier holder, long amount, String action) {
        long held = balance(state, holder);
        if (held < amount) {
            throw Refusal.late(ErrorKind.IDENTITY_DOES_NOT_HAVE_ENOUGH_TOKEN_BALANCE, id, holder, amount, held, action);
        }
    }

    void requireNotFrozen(State state, Identifier holder, String action) {
        if (isFrozen(state, holder)) {
            throw Refusal.late(ErrorKind.IDENTITY_TOKEN_ACCOUNT_FROZEN, id, holder, action);
        }
    }

    void requireNotPaused(State state) {
        if (isPaused(state)) {
            throw Refusal.late(ErrorKind.TOKEN_IS_PAUSED, id);
        }
    }

    public List<Bytes> balancePath(Identifier holder) {
        return State.under(DrivePaths.tokenBalances(id), holder.bytes());
    }

    public List<Bytes> infoPath(Identifier holder) {
        return State.under(DrivePaths.tokenInfos(id), holder.bytes());
    }

    private State withBalanceTree(State state) {
        return state.putIfAbsent(DrivePaths.tokenBalances(id), Merk.EMPTY_SUMMED);
    }

    private static Optional<Boolean> flag(State state, List<Bytes> path) {
        return state.grove().item(path).map(versionAndFlag -> versionAndFlag.get(1) != 0);
    }

    private static State withFlag(State state, List<Bytes> path, boolean flag) {
        return state.put(path, State.item(new ByteWriter().u8(0).bool(flag).toArray()));
    }

    private static Optional<ByteReader> read(State state, List<Bytes> path) {
        return state.grove().item(path).map(bytes -> new ByteReader(bytes.toArray(), "token state"));
    }
}
