package org.evo4j.plan;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.evo4j.DecodeException;
import org.evo4j.ProtocolVersion;
import org.evo4j.UpgradeRequiredException;
import org.evo4j.Violation;
import org.evo4j.codec.Fields;
import org.evo4j.contract.ContractPart;
import org.evo4j.contract.DataContract;
import org.evo4j.schema.Pointers;
import org.evo4j.value.Value;
import org.jspecify.annotations.Nullable;

/** Checks that one version of a contract may follow another. */
final class UpdateCheck {
    private final DataContract current;
    private final DataContract next;
    private final Findings findings;
    private final SchemaCompatibility schemas;

    private UpdateCheck(DataContract current, DataContract next, ProtocolVersion protocol) {
        this.current = current;
        this.next = next;
        this.findings = new Findings(protocol);
        this.schemas = new SchemaCompatibility(current.version() + 1, findings);
    }

    static List<Violation> run(DataContract current, DataContract next, ProtocolVersion protocol) {
        UpdateCheck check = new UpdateCheck(current, next, protocol);
        check.identity();
        check.config();
        check.schemas();
        check.kept(current.groups(), next.groups(), "/groups/");
        check.kept(current.tokens(), next.tokens(), "/tokens/");
        return check.findings.errors();
    }

    private void identity() {
        findings.require(current.id().equals(next.id()), "/id", "names another contract than " + current.id());
        findings.require(
                current.ownerId().equals(next.ownerId()),
                "/ownerId",
                "only the owner, " + current.ownerId() + ", can update this contract");
        findings.require(
                next.version() == current.version() + 1,
                "/version",
                "must be " + (current.version() + 1) + ", one above the published version, not " + next.version());
    }

    private void config() {
        findings.require(!current.config().readonly(), "/config/readonly", "the published contract is read-only");
        findings.require(
                next.config().sizedIntegerTypes() || !current.config().sizedIntegerTypes(),
                "/config/sizedIntegerTypes",
                "cannot be turned off");
        Map<String, Value> olds = current.config().toJson().asMap();
        Map<String, Value> news = next.config().toJson().asMap();
        for (String key : Schemas.keys(olds, news)) {
            if (!key.equals(Fields.VERSION) && !key.equals("sizedIntegerTypes")) {
                findings.require(
                        Schemas.same(fixedPart(olds.get(key)), fixedPart(news.get(key))),
                        "/config/" + key,
                        "cannot be changed by an update");
            }
        }
    }

    /** Moderators can be replaced, unless they are elected. */
    private static @Nullable Value fixedPart(@Nullable Value setting) {
        if (setting == null
                || setting.get("moderators")
                        .filter(who -> !Schemas.text(who, Fields.TYPE).equals("elected"))
                        .isEmpty()) {
            return setting;
        }
        Map<String, Value> rest = new HashMap<>(setting.asMap());
        rest.remove("moderators");
        return Value.of(rest);
    }

    private void schemas() {
        current.definitions()
                .forEach(
                        (name, old) -> compare(old, next.definitions().get(name), Schemas.definitionPath(name), false));
        boolean definitionsAgree = findings.errorCount() == 0;
        current.documentSchemas().forEach((name, old) -> {
            int before = findings.errorCount();
            compare(old, next.documentSchemas().get(name), Schemas.typePath(name), true);
            if (definitionsAgree && findings.errorCount() == before) {
                storage(name);
            }
        });
        next.documentSchemas().forEach((name, schema) -> {
            if (!current.documentSchemas().containsKey(name)) {
                Schemas.members(schema, "properties")
                        .forEach((property, member) -> schemas.addedProperty(
                                member, Pointers.child(Schemas.typePath(name) + "/properties", property)));
            }
        });
    }

    private void compare(Value old, @Nullable Value updated, String path, boolean documentType) {
        if (updated == null) {
            findings.error(path, "cannot be removed by an update");
        } else {
            schemas.compare(old, updated, path, documentType);
        }
    }

    private void storage(String name) {
        try {
            StorageCompatibility.compare(
                    current.documentType(name).body(),
                    next.documentType(name).body(),
                    Schemas.typePath(name),
                    findings);
        } catch (DecodeException | UpgradeRequiredException e) {
            findings.error(Schemas.typePath(name), "cannot be compared with the published version: " + e.getMessage());
        }
    }

    private void kept(
            Map<Integer, ? extends ContractPart> olds, Map<Integer, ? extends ContractPart> news, String path) {
        olds.forEach((position, old) -> findings.require(
                old.equals(news.get(position)),
                path + position,
                "cannot be " + (news.containsKey(position) ? "changed" : "removed") + " by an update"));
    }
}
