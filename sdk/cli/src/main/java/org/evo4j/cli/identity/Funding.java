package org.evo4j.cli.identity;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.evo4j.Evo4jException;
import org.evo4j.cli.outbox.Delivery;
import org.evo4j.client.Author;
import org.evo4j.client.Outcome;
import org.evo4j.client.WalletSearch;
import org.evo4j.client.WalletSearch.OwnAddress;
import org.evo4j.client.WriteOptions;
import org.evo4j.identity.Credits;
import org.evo4j.identity.PlatformAddress;
import org.evo4j.keys.KeyRole;
import org.evo4j.keys.Wallet;
import org.evo4j.kind.registry.Kinds;
import org.evo4j.outbox.Write;
import org.evo4j.outbox.WriteState;
import org.evo4j.outbox.WriteStatus;
import org.evo4j.signing.PrivateKeySigner;
import org.evo4j.write.CreditRequest;
import org.evo4j.write.WriteRequest;

/** Pays for a write from a wallet's addresses. A write spends from one, so the others' credits are moved there first if need be. */
final class Funding {
    /** Nodes meter fees, so more than the least one is gathered where the wallet has it. */
    private static final long FEE_MARGIN = 200_000_000;

    /** What a moved address keeps for the fee of the move. */
    private static final long MOVE_FEE = 30_000_000;

    private static final long LEAST_MOVE = 1_000_000;

    private final Wallet wallet;

    /** The richest first. */
    private final List<OwnAddress> addresses;

    Funding(WalletSearch search, Wallet wallet) {
        this.wallet = wallet;
        this.addresses = search.addresses().stream()
                .sorted(Comparator.comparingLong((OwnAddress own) -> own.info().balance())
                        .reversed())
                .toList();
    }

    static String firstAddress(Wallet wallet) {
        return wallet.key(KeyRole.ADDRESS, 0, 0).platformAddress().toText(wallet.chain());
    }

    /** An author for each address, since a stored write may be of any. */
    List<Author> authors(PrivateKeySigner... newKeys) {
        return addresses.stream()
                .map(own -> Author.ofAddress(own.key().signer(), newKeys))
                .toList();
    }

    /** Returns the write, once the richest address covers it. */
    Write pay(WriteRequest request, Delivery delivery) {
        PlatformAddress payer = addresses.isEmpty()
                ? wallet.key(KeyRole.ADDRESS, 0, 0).platformAddress()
                : addresses.get(0).key().platformAddress();
        long cost = Kinds.of(request).cost(request, payer.authorId());
        long gathered = addresses.isEmpty() ? 0 : addresses.get(0).info().balance();
        List<OwnAddress> moved = new ArrayList<>();
        for (int i = 1;
                i < addresses.size() && gathered < cost + FEE_MARGIN && movable(addresses.get(i)) >= LEAST_MOVE;
                i++) {
            moved.add(addresses.get(i));
            gathered += movable(addresses.get(i));
        }
        if (gathered < cost) {
            throw new Evo4jException("this needs at least " + cost + " credits (" + Credits.format(cost)
                    + "), fee included, and the wallet's addresses can give " + gathered + "; fund "
                    + payer.toText(wallet.chain()) + " and run it again");
        }
        moved.forEach(own -> move(own, payer, delivery));
        return Write.of(request, payer.authorId());
    }

    private static long movable(OwnAddress own) {
        return own.info().balance() - MOVE_FEE;
    }

    /** The credits stay in the wallet whichever write takes the nonce, so a parked move does no harm. */
    private static void move(OwnAddress from, PlatformAddress to, Delivery delivery) {
        PlatformAddress source = from.key().platformAddress();
        WriteStatus status = delivery.once(
                "gather-" + source + "-" + (from.info().nonce() + 1),
                () -> Write.of(new CreditRequest.AddressTransfer(Map.of(to, movable(from))), source.authorId())
                        .withOptions(WriteOptions.defaults().acceptingUndecidable()));
        if (status.state() != WriteState.COMMITTED && !(status.outcome().orElse(null) instanceof Outcome.Undecidable)) {
            throw new Evo4jException(
                    "the wallet's credits could not be moved to one address yet: " + status + "; run it again");
        }
    }
}
