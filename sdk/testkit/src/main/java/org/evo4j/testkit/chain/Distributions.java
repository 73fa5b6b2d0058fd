package org.evo4j.testkit.chain;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.evo4j.Bytes;
import org.evo4j.Identifier;
import org.evo4j.codec.Fields;
import org.evo4j.consensus.ErrorKind;
import org.evo4j.contract.DataContract;
import org.evo4j.grove.DrivePaths;
import org.evo4j.proof.BlockInfo;
import org.evo4j.token.TokenAction.Distribution;
import org.evo4j.value.Value;

/** What a token's distributions owe one identity at a block. */
record Distributions(State state, TokenSettings token, Identifier claimant, BlockInfo block) {
    private static final int ALREADY_CLAIMED = 40722;
    private static final long MAX_INTERVALS = 32_767;

    private static final int TO_CONTRACT_OWNER = 0;
    private static final int TO_IDENTITY = 1;

    /**
     * What one claim gets.
     *
     * @param path where the state notes how far the claimant has been paid
     * @param until the time or height that it pays up to
     */
    record Payout(long amount, Map<String, Object> history, List<Bytes> path, long until) {
        State noteIn(State state) {
            return state.withNumber(path, until);
        }
    }

    Payout due(Distribution distribution) {
        return switch (distribution) {
            case PRE_PROGRAMMED -> preProgrammed(rule("preProgrammedDistribution"));
            case PERPETUAL -> perpetual(rule("perpetualDistribution"));
            case ONCE_PER_IDENTITY -> once(rule("oncePerIdentityDistribution"));
        };
    }

    /** Each claim pays the earliest entry that is due. */
    private Payout preProgrammed(Value rule) {
        Distribution kind = Distribution.PRE_PROGRAMMED;
        long now = block.time().toEpochMilli();
        long paid = paidUntil(kind).orElse(-1L);
        return member(rule, "distributions").asMap().entrySet().stream()
                .flatMap(entry -> entry.getValue().get(claimant.toString()).stream()
                        .map(amount -> payout(
                                kind,
                                TO_IDENTITY,
                                TokenSettings.number(amount),
                                Long.parseUnsignedLong(entry.getKey()))))
                .filter(payout -> payout.until > paid && payout.until <= now)
                .min(Comparator.comparingLong(Payout::until))
                .orElseThrow(() -> nothingDue(kind, "time", now));
    }

    /** Pays for each whole interval since the last claim, or since the start of the one in which the contract was made. */
    private Payout perpetual(Value rule) {
        Value recipient = member(rule, "distributionRecipient");
        Optional<Identifier> beneficiary = new Takers(token, recipient).identity();
        if (beneficiary.isPresent() && !beneficiary.get().equals(claimant)) {
            throw Refusal.early(ErrorKind.INVALID_TOKEN_CLAIM_WRONG_CLAIMANT, tokenId(), beneficiary.get(), claimant);
        }
        Value schedule = member(rule, "distributionType");
        Value function = member(schedule, "function");
        if (beneficiary.isEmpty()
                || TokenSettings.variant(schedule).equals("epochBasedDistribution")
                || !TokenSettings.variant(function).equals("fixedAmount")) {
            throw Refusal.unpaid(
                    ErrorKind.SERIALIZED_OBJECT_PARSING,
                    "the simulated network pays a perpetual distribution only as a fixed amount, by blocks or by time,"
                            + " to one identity");
        }
        boolean byTime = TokenSettings.variant(schedule).equals("timeBasedDistribution");
        long interval = Math.max(1, TokenSettings.number(member(schedule, "interval")));
        long now = byTime ? block.time().toEpochMilli() : block.height();
        long created = token.contract()
                .moments()
                .getOrDefault(
                        byTime ? DataContract.Moment.CREATED_AT : DataContract.Moment.CREATED_AT_BLOCK_HEIGHT, 0L);
        Distribution kind = Distribution.PERPETUAL;
        long start = paidUntil(kind).orElse(created - created % interval);
        long intervals = Math.min((now - start) / interval, MAX_INTERVALS);
        long each = TokenSettings.number(member(function, "amount"));
        if (intervals == 0 || each == 0) {
            throw nothingDue(kind, byTime ? "time" : "block", now - now % interval);
        }
        return payout(
                kind,
                TokenSettings.variant(recipient).equals("contractOwner") ? TO_CONTRACT_OWNER : TO_IDENTITY,
                each > Long.MAX_VALUE / intervals ? Long.MAX_VALUE : each * intervals,
                start + intervals * interval);
    }

    private Payout once(Value rule) {
        Distribution kind = Distribution.ONCE_PER_IDENTITY;
        if (paidUntil(kind).isPresent()) {
            throw Refusal.byCode(Refusal.Stage.EARLY, ALREADY_CLAIMED, "this identity has claimed its share already");
        }
        return payout(
                kind,
                TO_IDENTITY,
                TokenSettings.number(member(rule, "amount")),
                block.time().toEpochMilli());
    }

    private Value rule(String name) {
        return token.get("distributionRules." + name)
                .orElseThrow(() -> Refusal.early(ErrorKind.INVALID_TOKEN_CLAIM_PROPERTY_MISMATCH, name, tokenId()));
    }

    private Payout payout(Distribution kind, int recipientType, long amount, long until) {
        Map<String, Object> history = Map.of(
                "recipientType", recipientType,
                "recipientId", claimant,
                "distributionType", number(kind),
                "amount", amount);
        return new Payout(amount, history, path(kind), until);
    }

    private Refusal nothingDue(Distribution kind, String unit, long now) {
        return Refusal.early(
                ErrorKind.INVALID_TOKEN_CLAIM_NO_CURRENT_REWARDS,
                tokenId(),
                claimant,
                Map.of(Fields.TYPE, unit, "at", now),
                paidUntil(kind)
                        .map(last -> Map.of(Fields.TYPE, unit, "at", last))
                        .orElse(null));
    }

    private Optional<Long> paidUntil(Distribution kind) {
        return state.grove().item(path(kind)).map(any -> state.number(path(kind)));
    }

    /** No proof of ours visits this tree, so it is not laid out as Platform's. */
    private List<Bytes> path(Distribution kind) {
        Bytes tokens = DrivePaths.tokenStatuses().get(0);
        return List.of(tokens, State.key(0x20), tokenId().bytes(), State.key(number(kind)), claimant.bytes());
    }

    private Identifier tokenId() {
        return token.store().id();
    }

    private static int number(Distribution kind) {
        return switch (kind) {
            case PRE_PROGRAMMED -> 0;
            case PERPETUAL -> 1;
            case ONCE_PER_IDENTITY -> 2;
        };
    }

    private static Value member(Value parent, String name) {
        return parent.get(name).orElseThrow();
    }
}
