package org.evo4j.client.read;

import static org.evo4j.client.read.QueryMessages.id;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.TreeMap;
import org.evo4j.Bytes;
import org.evo4j.codec.Unsigned;
import org.evo4j.contract.DataContract;
import org.evo4j.document.Document;
import org.evo4j.grove.Total;
import org.evo4j.identity.AddressInfo;
import org.evo4j.identity.Identity;
import org.evo4j.identity.IdentityKey;
import org.evo4j.index.TotalPlan;
import org.evo4j.token.TokenPrice;
import org.evo4j.value.Value;
import org.evo4j.verify.IdentityClaims;
import org.evo4j.verify.TokenClaims;
import org.evo4j.verify.TotalClaims;
import org.evo4j.verify.VoteState;
import org.jspecify.annotations.Nullable;

/** The result of a claim, as {@code evo4j verify} prints it. */
final class Printable {
    private Printable() {}

    static Value of(@Nullable Object result) {
        if (result instanceof Optional<?> maybe) {
            return of(maybe.orElse(null));
        } else if (result instanceof OptionalLong number) {
            return Value.of(number.isPresent() ? Unsigned.of(number.getAsLong()) : null);
        } else if (result instanceof List<?> list) {
            return new Value.Array(list.stream().map(Printable::of).toList());
        } else if (result instanceof Map<?, ?> map) {
            return new Value.Struct(map.entrySet().stream()
                    .map(entry -> new Value.Member(Value.of(String.valueOf(entry.getKey())), of(entry.getValue())))
                    .toList());
        } else if (result instanceof IdentityClaims.BalanceAndRevision totals) {
            return Value.of(new TreeMap<>(Map.of("balance", totals.balance(), "revision", totals.revision())));
        } else if (result instanceof AddressInfo info) {
            return Value.of(new TreeMap<>(Map.of("balance", info.balance(), "nonce", info.nonce())));
        } else if (result instanceof TokenPrice price) {
            return Value.of(price.toMap());
        } else if (result instanceof TokenClaims.ContractInfo info) {
            return Value.of(new TreeMap<>(Map.of("contractId", info.contractId(), "position", info.position())));
        } else if (result instanceof VoteState state) {
            return of(fields(state));
        } else if (result instanceof TotalClaims.Groups groups) {
            return groups.plan().query().groupBy().isEmpty()
                    ? Value.of(fields(groups.whole(), groups.plan()))
                    : of(groups.byGroup().entrySet().stream()
                            .map(group -> fields(group, groups.plan()))
                            .toList());
        } else if (result instanceof Identity identity) {
            return Value.of(identity.toMap());
        } else if (result instanceof IdentityKey key) {
            return Value.of(key.toMap());
        } else if (result instanceof DataContract found) {
            return Value.of(found.toMap());
        } else if (result instanceof Document document) {
            Map<String, Object> fields = new LinkedHashMap<>(document.toMap());
            fields.put("$dataContractId", document.type().contract().id());
            fields.put("$type", document.type().name());
            return Value.of(fields);
        }
        return Value.of(result);
    }

    private static Map<String, Object> fields(Map.Entry<Bytes, Total> group, TotalPlan plan) {
        Map<String, Object> fields = new LinkedHashMap<>(Map.of("group", Value.of(plan.value(group.getKey()))));
        fields.putAll(fields(group.getValue(), plan));
        return fields;
    }

    private static Map<String, Object> fields(Total total, TotalPlan plan) {
        Map<String, Object> fields = new LinkedHashMap<>();
        if (plan.query().measure().counts()) {
            fields.put("count", total.count());
        }
        if (plan.query().measure().sums()) {
            fields.put("sum", total.sum());
        }
        return fields;
    }

    private static Map<String, Object> fields(VoteState state) {
        Map<String, Object> fields = new LinkedHashMap<>();
        fields.put(
                "contenders", state.contenders().stream().map(Printable::fields).toList());
        state.abstain().ifPresent(votes -> fields.put("abstain", votes));
        state.lock().ifPresent(votes -> fields.put("lock", votes));
        fields.put("votesProved", state.votesProved());
        state.poll().startedAt().ifPresent(start -> fields.put("startedAtMs", start.toEpochMilli()));
        state.poll().decisive().ifPresent(vote -> {
            Map<String, Object> winner = new LinkedHashMap<>();
            winner.put("kind", state.poll().winner().isPresent() ? "WonByIdentity" : "Locked");
            state.poll().winner().ifPresent(id -> winner.put("identityId", id));
            winner.put("height", vote.height());
            fields.put("winner", winner);
        });
        return fields;
    }

    private static Map<String, Object> fields(VoteState.Entry contender) {
        Map<String, Object> fields = new LinkedHashMap<>();
        fields.put("identityId", contender.identityId());
        contender.votes().ifPresent(votes -> fields.put("votes", votes));
        contender.document().ifPresent(stored -> fields.put("documentHex", stored.toHex()));
        return fields;
    }
}
