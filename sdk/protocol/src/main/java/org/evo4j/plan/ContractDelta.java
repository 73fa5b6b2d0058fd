package org.evo4j.plan;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.evo4j.Identifier;
import org.evo4j.contract.DataContract;
import org.evo4j.contract.Group;
import org.evo4j.contract.Token;
import org.evo4j.plan.DeltaException.Reason;
import org.evo4j.schema.Pointers;
import org.evo4j.value.Json;
import org.evo4j.value.Value;

/**
 * What one update changes in a contract. It says nothing of whether nodes allow that; a {@link ContractPlan} does.
 * Keywords compare without regard to case, as nodes store them in lower case.
 *
 * @param contractId the contract
 * @param version the version that the update makes
 * @param newDefinitions shared definitions that are added
 * @param updatedDefinitions shared definitions that are replaced, each in full
 * @param newDocumentTypes document types that are added
 * @param updatedDocumentTypes document types that are replaced, each in full
 * @param newGroups groups that are added, by position
 * @param newTokens tokens that are added, by position
 * @param addedKeywords search keywords that are added
 * @param removedKeywords search keywords that are removed
 * @param description what becomes of the description
 */
public record ContractDelta(
        Identifier contractId,
        long version,
        Map<String, Value> newDefinitions,
        Map<String, Value> updatedDefinitions,
        Map<String, Value> newDocumentTypes,
        Map<String, Value> updatedDocumentTypes,
        Map<Integer, Group> newGroups,
        Map<Integer, Token> newTokens,
        List<String> addedKeywords,
        List<String> removedKeywords,
        DescriptionChange description) {
    private static final String DEFINITIONS = "/schemaDefs";
    private static final String TYPES = "/documentSchemas";

    /**
     * Copies the parts.
     *
     * @throws DeltaException if a name is both new and updated, or a keyword both added and removed
     */
    public ContractDelta {
        newDefinitions = sorted(newDefinitions);
        updatedDefinitions = sorted(updatedDefinitions);
        newDocumentTypes = sorted(newDocumentTypes);
        updatedDocumentTypes = sorted(updatedDocumentTypes);
        newGroups = sorted(newGroups);
        newTokens = sorted(newTokens);
        addedKeywords = List.copyOf(addedKeywords);
        removedKeywords = List.copyOf(removedKeywords);
        refuse(
                newDefinitions.keySet(),
                updatedDefinitions::containsKey,
                Reason.BOTH_NEW_AND_UPDATED,
                DEFINITIONS,
                "is both new and updated");
        refuse(
                newDocumentTypes.keySet(),
                updatedDocumentTypes::containsKey,
                Reason.BOTH_NEW_AND_UPDATED,
                TYPES,
                "is both new and updated");
        refuse(
                addedKeywords,
                among(removedKeywords),
                Reason.BOTH_ADDED_AND_REMOVED,
                "/keywords",
                "is both added and removed");
    }

    /** Starts a delta that leads from this contract to its next version. */
    public static Builder builder(DataContract current) {
        return new Builder(current.id(), current.version() + 1);
    }

    /**
     * Returns the delta that turns one version into the next.
     *
     * @throws DeltaException if they are not consecutive versions of one contract, or differ in more than a delta can say
     */
    public static ContractDelta between(DataContract current, DataContract next) {
        requireFollows(current, next.id(), next.version());
        String unchangeable = "differs, and a delta cannot change it";
        refuse(
                List.of("ownerId"),
                any -> !current.ownerId().equals(next.ownerId()),
                Reason.INEXPRESSIBLE,
                "",
                unchangeable);
        refuse(
                List.of("config"),
                any -> !current.sameContentAs(
                        current.toBuilder().config(next.config()).build()),
                Reason.INEXPRESSIBLE,
                "",
                unchangeable);
        refuse(
                current.groups().keySet(),
                key -> !Objects.equals(current.groups().get(key), next.groups().get(key)),
                Reason.INEXPRESSIBLE,
                "/groups",
                unchangeable);
        refuse(
                current.tokens().keySet(),
                key -> !Objects.equals(current.tokens().get(key), next.tokens().get(key)),
                Reason.INEXPRESSIBLE,
                "/tokens",
                unchangeable);
        return new ContractDelta(
                next.id(),
                next.version(),
                added(current.definitions(), next.definitions()),
                changed(current.definitions(), next.definitions(), DEFINITIONS),
                added(current.documentSchemas(), next.documentSchemas()),
                changed(current.documentSchemas(), next.documentSchemas(), TYPES),
                added(current.groups(), next.groups()),
                added(current.tokens(), next.tokens()),
                next.keywords().stream()
                        .filter(among(current.keywords()).negate())
                        .toList(),
                current.keywords().stream()
                        .filter(among(next.keywords()).negate())
                        .toList(),
                current.description().equals(next.description())
                        ? new DescriptionChange.Keep()
                        : next.description()
                                .<DescriptionChange>map(DescriptionChange.SetTo::new)
                                .orElseGet(DescriptionChange.Clear::new));
    }

    /**
     * Returns the next version of a contract. Added keywords come last.
     *
     * @throws DeltaException if the delta does not fit it
     */
    public DataContract applyTo(DataContract current) {
        requireFollows(current, contractId, version);
        refuse(
                addedKeywords,
                among(current.keywords()),
                Reason.ALREADY_EXISTS,
                "/keywords",
                "is added, but is already there");
        refuse(
                removedKeywords,
                among(current.keywords()).negate(),
                Reason.DOES_NOT_EXIST,
                "/keywords",
                "is removed, but is not there");
        return current.toBuilder()
                .version(version)
                .definitions(merged(current.definitions(), newDefinitions, updatedDefinitions, DEFINITIONS))
                .documentSchemas(merged(current.documentSchemas(), newDocumentTypes, updatedDocumentTypes, TYPES))
                .groups(merged(current.groups(), newGroups, Map.of(), "/groups"))
                .tokens(merged(current.tokens(), newTokens, Map.of(), "/tokens"))
                .keywords(Stream.concat(
                                current.keywords().stream()
                                        .filter(among(removedKeywords).negate()),
                                addedKeywords.stream())
                        .toList())
                .description(description.applyTo(current.description()).orElse(null))
                .build();
    }

    /** Whether a contract is at this delta's version and holds all of its changes. */
    public boolean isShownBy(DataContract contract) {
        return contract.id().equals(contractId)
                && contract.version() == version
                && holds(contract.definitions(), newDefinitions)
                && holds(contract.definitions(), updatedDefinitions)
                && holds(contract.documentSchemas(), newDocumentTypes)
                && holds(contract.documentSchemas(), updatedDocumentTypes)
                && contract.groups().entrySet().containsAll(newGroups.entrySet())
                && contract.tokens().entrySet().containsAll(newTokens.entrySet())
                && addedKeywords.stream().allMatch(among(contract.keywords()))
                && removedKeywords.stream().noneMatch(among(contract.keywords()))
                && description.applyTo(contract.description()).equals(contract.description());
    }

    private static boolean holds(Map<String, Value> all, Map<String, Value> some) {
        return some.entrySet().stream().allMatch(entry -> Schemas.same(all.get(entry.getKey()), entry.getValue()));
    }

    private static void requireFollows(DataContract current, Identifier id, long version) {
        if (!current.id().equals(id)) {
            throw new DeltaException(
                    Reason.OTHER_CONTRACT, "/id", "is " + id + ", but the contract is " + current.id());
        }
        if (version != current.version() + 1) {
            throw new DeltaException(
                    Reason.WRONG_VERSION,
                    "/version",
                    "is " + version + ", but the contract is at version " + current.version() + ", so the next is "
                            + (current.version() + 1));
        }
    }

    private static <K, V> Map<K, V> added(Map<K, V> current, Map<K, V> next) {
        Map<K, V> added = new HashMap<>(next);
        added.keySet().removeAll(current.keySet());
        return added;
    }

    /** Compares the text, since the order of keys decides how objects are stored. */
    private static Map<String, Value> changed(Map<String, Value> current, Map<String, Value> next, String path) {
        refuse(
                current.keySet(),
                name -> !next.containsKey(name),
                Reason.INEXPRESSIBLE,
                path,
                "is gone, and a delta cannot remove it");
        Map<String, Value> changed = new HashMap<>(next);
        changed.entrySet()
                .removeIf(entry -> !current.containsKey(entry.getKey())
                        || Json.write(current.get(entry.getKey())).equals(Json.write(entry.getValue())));
        return changed;
    }

    private static <K, V> Map<K, V> merged(Map<K, V> current, Map<K, V> added, Map<K, V> updated, String path) {
        refuse(added.keySet(), current::containsKey, Reason.ALREADY_EXISTS, path, "is new, but is already there");
        refuse(
                updated.keySet(),
                key -> !current.containsKey(key),
                Reason.DOES_NOT_EXIST,
                path,
                "is updated, but is not there");
        Map<K, V> merged = new HashMap<>(current);
        merged.putAll(added);
        merged.putAll(updated);
        return merged;
    }

    private static <K> void refuse(Collection<K> keys, Predicate<K> wrong, Reason reason, String path, String problem) {
        for (K key : keys) {
            if (wrong.test(key)) {
                throw new DeltaException(reason, Pointers.child(path, String.valueOf(key)), problem);
            }
        }
    }

    private static Predicate<String> among(List<String> keywords) {
        Set<String> lower =
                keywords.stream().map(word -> word.toLowerCase(Locale.ROOT)).collect(Collectors.toSet());
        return word -> lower.contains(word.toLowerCase(Locale.ROOT));
    }

    private static <K, V> Map<K, V> sorted(Map<K, V> map) {
        return Collections.unmodifiableMap(new TreeMap<>(map));
    }

    /** Collects the changes of a delta. */
    public static final class Builder {
        private final Identifier contractId;
        private final long version;
        private final Map<String, Value> newDefinitions = new HashMap<>();
        private final Map<String, Value> updatedDefinitions = new HashMap<>();
        private final Map<String, Value> newTypes = new HashMap<>();
        private final Map<String, Value> updatedTypes = new HashMap<>();
        private final Map<Integer, Group> groups = new HashMap<>();
        private final Map<Integer, Token> tokens = new HashMap<>();
        private final List<String> addedKeywords = new ArrayList<>();
        private final List<String> removedKeywords = new ArrayList<>();
        private DescriptionChange description = new DescriptionChange.Keep();

        private Builder(Identifier contractId, long version) {
            this.contractId = contractId;
            this.version = version;
        }

        /** Adds a shared definition. */
        public Builder newDefinition(String name, Value schema) {
            newDefinitions.put(name, schema);
            return this;
        }

        /** Replaces a shared definition. */
        public Builder updateDefinition(String name, Value schema) {
            updatedDefinitions.put(name, schema);
            return this;
        }

        /** Adds a document type. */
        public Builder newDocumentType(String name, Value schema) {
            newTypes.put(name, schema);
            return this;
        }

        /** Replaces the schema of a document type. */
        public Builder updateDocumentType(String name, Value schema) {
            updatedTypes.put(name, schema);
            return this;
        }

        /** Adds a group. */
        public Builder newGroup(int position, Group group) {
            groups.put(position, group);
            return this;
        }

        /** Adds a token. */
        public Builder newToken(int position, Token token) {
            tokens.put(position, token);
            return this;
        }

        /** Adds a search keyword. */
        public Builder addKeyword(String keyword) {
            addedKeywords.add(keyword);
            return this;
        }

        /** Removes a search keyword. */
        public Builder removeKeyword(String keyword) {
            removedKeywords.add(keyword);
            return this;
        }

        /** Sets the description. */
        public Builder description(String text) {
            description = new DescriptionChange.SetTo(text);
            return this;
        }

        /** Removes the description. */
        public Builder clearDescription() {
            description = new DescriptionChange.Clear();
            return this;
        }

        /**
         * Returns the delta.
         *
         * @throws DeltaException if it contradicts itself
         */
        public ContractDelta build() {
            return new ContractDelta(
                    contractId,
                    version,
                    newDefinitions,
                    updatedDefinitions,
                    newTypes,
                    updatedTypes,
                    groups,
                    tokens,
                    addedKeywords,
                    removedKeywords,
                    description);
        }
    }
}
