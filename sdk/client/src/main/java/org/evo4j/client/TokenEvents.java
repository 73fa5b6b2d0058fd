package org.evo4j.client;

import static org.evo4j.token.TokenOperation.BURN;
import static org.evo4j.token.TokenOperation.DESTROY_FROZEN_FUNDS;
import static org.evo4j.token.TokenOperation.FREEZE;
import static org.evo4j.token.TokenOperation.MINT;
import static org.evo4j.token.TokenOperation.PURCHASE;
import static org.evo4j.token.TokenOperation.TRANSFER;
import static org.evo4j.token.TokenOperation.UNFREEZE;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Set;
import java.util.Spliterators;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.evo4j.Identifier;
import org.evo4j.contract.DataContract;
import org.evo4j.query.DocumentQuery;
import org.evo4j.query.Operator;
import org.evo4j.token.TokenOperation;
import org.evo4j.token.TokenType;
import org.evo4j.token.wire.TokenHistory;

/** Merges the queries for one identity's history of a token, one for each type and index that can name it, by time. */
final class TokenEvents extends Spliterators.AbstractSpliterator<TokenEvent> {
    private static final String TIME = "$createdAt";
    private static final Set<TokenOperation> INDEXED_BY_AUTHOR =
            Set.of(BURN, MINT, TRANSFER, FREEZE, UNFREEZE, DESTROY_FROZEN_FUNDS, PURCHASE);

    private record Source(int rank, Iterator<TokenEvent> events) {}

    private record Next(TokenEvent event, Source source) {}

    private final PlatformClient client;
    private final TokenType token;
    private final Identifier identity;
    private final Instant since;
    private final Queue<Next> next =
            new PriorityQueue<>(Comparator.comparing((Next each) -> each.event().time())
                    .thenComparingInt(each -> each.source().rank()));
    /** The sources that have no event in {@link #next}, and may have more. */
    private final List<Source> unread = new ArrayList<>();

    private boolean started;

    TokenEvents(PlatformClient client, TokenType token, Identifier identity, Instant since) {
        super(Long.MAX_VALUE, ORDERED | NONNULL);
        this.client = client;
        this.token = token;
        this.identity = identity;
        this.since = since;
    }

    @Override
    public boolean tryAdvance(Consumer<? super TokenEvent> action) {
        if (!started) {
            start();
            started = true;
        }
        while (!unread.isEmpty()) {
            Source source = unread.get(0);
            if (source.events().hasNext()) {
                next.add(new Next(source.events().next(), source));
            }
            unread.remove(0);
        }
        Next earliest = next.poll();
        if (earliest == null) {
            return false;
        }
        unread.add(earliest.source());
        action.accept(earliest.event());
        return true;
    }

    /** The queries are answered at different blocks, so without one end for all, some would go on where others have a gap. */
    private void start() {
        DataContract history = client.contract(TokenHistory.CONTRACT);
        Instant until = client.latestBlock().time();
        if (since.isAfter(until)) {
            return;
        }
        for (TokenOperation operation : TokenOperation.values()) {
            Optional<String> holder = TokenEvent.holderProperty(operation);
            if (token.keepsHistory(operation) && holder.isPresent()) {
                add(events(history, operation, holder.get(), until));
            }
            if (token.keepsHistory(operation) && INDEXED_BY_AUTHOR.contains(operation)) {
                add(events(history, operation, "$ownerId", until)
                        .filter(event -> holder.isEmpty() || !event.holderId().equals(identity)));
            }
        }
    }

    private void add(Stream<TokenEvent> events) {
        unread.add(new Source(unread.size(), events.iterator()));
    }

    private Stream<TokenEvent> events(DataContract history, TokenOperation operation, String naming, Instant until) {
        DocumentQuery all = DocumentQuery.of(history.documentType(operation.historyType()))
                .where("tokenId", Operator.EQUAL, token.id())
                .where(naming, Operator.EQUAL, identity);
        return fromFirst(all)
                .map(client::query)
                .orElseGet(Stream::empty)
                .map(document -> new TokenEvent(operation, document))
                .takeWhile(event -> !event.time().isAfter(until));
    }

    /**
     * The index sorts by time in any case. Up to protocol 13, a query that names the time cannot get past a block with
     * more than 100 matches, so such a one only finds where to start.
     */
    private Optional<DocumentQuery> fromFirst(DocumentQuery all) {
        if (!since.isAfter(Instant.EPOCH)) {
            return Optional.of(all);
        }
        return client.query(all.where(TIME, Operator.GREATER_OR_EQUAL, since.toEpochMilli())
                        .orderBy(TIME)
                        .limit(1))
                .findFirst()
                .map(first -> all.startAt(first.id()));
    }
}
