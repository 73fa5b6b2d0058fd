package org.evo4j.dpns;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.evo4j.Identifier;
import org.evo4j.contract.DataContract;
import org.evo4j.document.Document;
import org.evo4j.identity.Chain;
import org.evo4j.name.Availability;
import org.evo4j.name.Contest;
import org.evo4j.name.Name;
import org.evo4j.query.DocumentQuery;
import org.evo4j.query.Operator;
import org.evo4j.value.Value;

/** What to ask the name service's contract, and what its answers mean. */
public final class Dpns {
    public static final Identifier CONTRACT_ID = Identifier.parse("GWRSAVFMjXx8HpQFaNJMqBV7MBgMK4br5UESsB4S31Ec");
    public static final String DOMAIN = "domain";
    public static final String CONTESTED_INDEX = "parentNameAndLabel";

    private static final String TOMBSTONE = "tombstone";
    private static final String PARENT = "normalizedParentDomainName";
    private static final String LABEL = "normalizedLabel";
    private static final String IDENTITY = "records.identity";

    private Dpns() {}

    /** Finds the domain of a name, if it is registered. */
    public static DocumentQuery domainQuery(DataContract dpns, Name name) {
        return underParent(dpns, DOMAIN).where(LABEL, Operator.EQUAL, name.normalizedLabel());
    }

    /** Finds the tombstone of a name, if it is retired. Empty before the contract has tombstones. */
    public static Optional<DocumentQuery> tombstoneQuery(DataContract dpns, Name name) {
        return dpns.documentSchemas().containsKey(TOMBSTONE)
                ? Optional.of(underParent(dpns, TOMBSTONE).where(LABEL, Operator.EQUAL, name.normalizedLabel()))
                : Optional.empty();
    }

    /** Finds the domains whose label begins with the prefix, in the order of their normalised labels. */
    public static DocumentQuery searchQuery(DataContract dpns, String prefix) {
        String normalized = Name.normalizePrefix(prefix);
        DocumentQuery all = underParent(dpns, DOMAIN);
        return (normalized.isEmpty() ? all : all.where(LABEL, Operator.STARTS_WITH, normalized)).orderBy(LABEL);
    }

    /** Finds the domains that point to an identity. Anyone can make one, so keep only those that it owns. */
    public static DocumentQuery reverseQuery(DataContract dpns, Identifier identity) {
        return DocumentQuery.of(dpns.documentType(DOMAIN)).where(IDENTITY, Operator.EQUAL, identity);
    }

    /** The values of {@link #CONTESTED_INDEX} that a vote on the name is about. */
    public static List<String> contestedValues(Name name) {
        return List.of(Name.PARENT, name.normalizedLabel());
    }

    /** The identity that a domain points to. */
    public static Optional<Identifier> identityOf(Document domain) {
        return domain.get(IDENTITY).map(Identifier.class::cast);
    }

    /** The name of a domain. Empty for one that is not directly under {@code dash}, such as {@code dash} itself. */
    public static Optional<Name> nameOf(Document domain) {
        return nameOf(text(domain, "label"), text(domain, PARENT));
    }

    /** The name that the data of a domain's create asks for. From protocol 15 nodes fill in the normalised properties. */
    public static Optional<Name> nameOf(Map<String, Value> data) {
        return nameOf(
                text(data, "label"), text(data, "parentDomainName").map(parent -> parent.toLowerCase(Locale.ROOT)));
    }

    /** How long after its start a vote takes more contenders: the first half of its length. */
    public static Duration joinWindow(Chain chain) {
        return chain == Chain.MAINNET ? Duration.ofDays(7) : Duration.ofMinutes(45);
    }

    /**
     * Judges a name by its contest, domain and tombstone, which must have been read in that order: an award turns a
     * contender into a domain, and retiring turns a domain into a tombstone.
     *
     * @param now the time of the newest block that was read
     */
    public static Availability availability(
            Contest contest, boolean hasDomain, boolean hasTombstone, Chain chain, Instant now) {
        if (hasTombstone) {
            return Availability.RETIRED;
        }
        if (hasDomain) {
            return Availability.TAKEN;
        }
        return switch (contest.status()) {
            case NONE -> Availability.AVAILABLE;
            case OPEN ->
                contest.startedAt()
                                .filter(start -> !now.isAfter(start.plus(joinWindow(chain))))
                                .isPresent()
                        ? Availability.JOINABLE
                        : Availability.TOO_LATE;
            // Nodes refuse a name that was once awarded, even if its domain is gone.
            case AWARDED -> Availability.TAKEN;
            case LOCKED -> Availability.LOCKED;
        };
    }

    private static Optional<Name> nameOf(Optional<String> label, Optional<String> parent) {
        return label.filter(Name::isValidLabel)
                .filter(any -> parent.equals(Optional.of(Name.PARENT)))
                .map(Name::ofLabel);
    }

    private static Optional<String> text(Document document, String property) {
        return document.get(property).map(String::valueOf);
    }

    private static Optional<String> text(Map<String, Value> data, String property) {
        return Optional.ofNullable(data.get(property)).flatMap(Value::asText);
    }

    private static DocumentQuery underParent(DataContract dpns, String type) {
        return DocumentQuery.of(dpns.documentType(type)).where(PARENT, Operator.EQUAL, Name.PARENT);
    }
}
