package org.evo4j.plan;

import java.util.Collection;
import java.util.List;
import java.util.stream.Stream;
import org.evo4j.contract.DataContract;
import org.evo4j.contract.Token;
import org.evo4j.identity.Credits;
import org.evo4j.value.Value;

/**
 * The fixed fees for registering a contract, in credits. Storage and processing fees come on top.
 *
 * @param items what is charged for, leaving out what the contract has none of
 */
public record RegistrationCost(List<Item> items) {
    /** Copies the list. */
    public RegistrationCost {
        items = List.copyOf(items);
    }

    /** Returns what released networks charge for a create, and again in full for every update. */
    public static RegistrationCost of(DataContract contract) {
        return tally(
                1,
                contract.documentSchemas().values(),
                contract.tokens().values(),
                contract.keywords().size());
    }

    /** Returns the cost of only what a delta adds. No released network charges this; the draft update does. */
    public static RegistrationCost ofAdditions(ContractDelta delta) {
        return tally(
                0,
                delta.newDocumentTypes().values(),
                delta.newTokens().values(),
                delta.addedKeywords().size());
    }

    private static RegistrationCost tally(
            int contracts, Collection<Value> types, Collection<Token> tokens, int keywords) {
        List<Value> indexes = types.stream()
                .flatMap(type -> Schemas.items(type, "indices").stream())
                .toList();
        long contested = indexes.stream()
                .filter(index -> Schemas.has(index, "contested"))
                .count();
        return new RegistrationCost(Stream.of(
                        new Item(Charge.CONTRACT, contracts),
                        new Item(Charge.DOCUMENT_TYPE, types.size()),
                        new Item(Charge.INDEX, indexes.size() - contested),
                        new Item(Charge.CONTESTED_INDEX, contested),
                        new Item(Charge.TOKEN, tokens.size()),
                        new Item(
                                Charge.PERPETUAL_DISTRIBUTION,
                                tokens.stream()
                                        .filter(Token::hasPerpetualDistribution)
                                        .count()),
                        new Item(
                                Charge.PRE_PROGRAMMED_DISTRIBUTION,
                                tokens.stream()
                                        .filter(Token::hasPreProgrammedDistribution)
                                        .count()),
                        new Item(
                                Charge.ONCE_PER_IDENTITY_DISTRIBUTION,
                                tokens.stream()
                                        .filter(Token::hasOncePerIdentityDistribution)
                                        .count()),
                        new Item(Charge.KEYWORD, keywords))
                .filter(item -> item.count() > 0)
                .toList());
    }

    /** Returns the sum, or {@link Long#MAX_VALUE} if it is more. */
    public long total() {
        return items.stream()
                .mapToLong(Item::credits)
                .reduce(0, (sum, more) -> sum > Long.MAX_VALUE - more ? Long.MAX_VALUE : sum + more);
    }

    /** Returns the sum in credits and in DASH. */
    @Override
    public String toString() {
        return total() + " credits (" + Credits.format(total()) + ")";
    }

    /** What is charged for. The prices are the same from protocol 9 to 15. */
    public enum Charge {
        CONTRACT("contract", 10_000_000_000L),
        DOCUMENT_TYPE("document type", 2_000_000_000L),
        INDEX("index", 1_000_000_000L),
        CONTESTED_INDEX("contested index", 100_000_000_000L),
        TOKEN("token", 10_000_000_000L),
        PERPETUAL_DISTRIBUTION("perpetual distribution", 10_000_000_000L),
        PRE_PROGRAMMED_DISTRIBUTION("pre-programmed distribution", 10_000_000_000L),
        ONCE_PER_IDENTITY_DISTRIBUTION("once-per-identity distribution", 10_000_000_000L),
        KEYWORD("keyword", 10_000_000_000L);

        private final String label;
        private final long price;

        Charge(String label, long price) {
            this.label = label;
            this.price = price;
        }

        /** Returns its name in a plan. */
        public String label() {
            return label;
        }

        /** Returns the credits for one. */
        public long price() {
            return price;
        }
    }

    /**
     * One line of the bill.
     *
     * @param charge what for
     * @param count how many
     */
    public record Item(Charge charge, long count) {
        /** Checks that the count is not negative. */
        public Item {
            if (count < 0) {
                throw new IllegalArgumentException("a count cannot be negative: " + count);
            }
        }

        /** Returns the price of all, or {@link Long#MAX_VALUE} if it is more. */
        public long credits() {
            return count > Long.MAX_VALUE / charge.price() ? Long.MAX_VALUE : count * charge.price();
        }
    }
}
