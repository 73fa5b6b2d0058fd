package org.evo4j.contract;

import static java.util.Map.entry;
import static org.evo4j.codec.Layout.BOOL;
import static org.evo4j.codec.Layout.ID;
import static org.evo4j.codec.Layout.TEXT;
import static org.evo4j.codec.Layout.U16;
import static org.evo4j.codec.Layout.U32;
import static org.evo4j.codec.Layout.U8;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.evo4j.codec.Fields;
import org.evo4j.codec.Layout;
import org.jspecify.annotations.Nullable;

/** The wire layouts of a contract's configuration and groups, under the names of Platform's JSON. */
final class ContractLayouts {
    private static final Layout NO = BOOL.orElse(false);
    private static final Layout YES = BOOL.orElse(true);

    static final Layout CONFIG = config();
    static final Layout GROUP =
            Fields.versioned("group", Fields.of(U32.keyedBy(ID), "members").and(U32, "requiredPower"));

    private ContractLayouts() {}

    private static Layout config() {
        Fields first = Fields.of(NO, "canBeDeleted", "readonly", "keepsHistory", "documentsKeepHistoryContractDefault")
                .and(YES, "documentsMutableContractDefault", "documentsCanBeDeletedContractDefault")
                .and(U8.optional(), "requiresIdentityEncryptionBoundedKey", "requiresIdentityDecryptionBoundedKey");
        Fields second = first.and(YES, "sizedIntegerTypes");
        return Fields.versioned(
                "contract configuration", first, second, second.and(moderation().optional(), "moderation"));
    }

    private static Layout moderation() {
        var owner = entry("contractOwner", Fields.NONE);
        var appointed = entry("appointedModerators", Fields.of(ID.set(), "identities"));
        Layout abilities = Layout.names(
                        "moderator ability", "deleteDocuments", "ban", "suspend", "warn", "changeDocumentFields")
                .set();
        Layout interim = Fields.variants(
                "interim moderation",
                List.of(owner, appointed, entry("notYetUsable", Fields.NONE), entry("noModeration", Fields.NONE)));
        Fields elected = Fields.of(U32, "joinWindow", "voteWindow")
                .and(U32.optional(), "challengeCoolDown", "electionDelay")
                .and(
                        new Layout(
                                in -> Optional.of((long) in.u16())
                                        .filter(most -> most > 0)
                                        .orElse(null),
                                U16.orElse(0).writer()),
                        "maxAddedModerators")
                .and(abilities.keyedBy(TEXT), "moderatedDocumentTypes")
                .and(interim, "interim")
                .and(NO, "ownerProtected")
                .and(new Layout(in -> null, (out, value, path) -> {}), "seatContestable");
        Layout stored = Fields.variants("kind of moderators", List.of(owner, appointed, entry("elected", elected)));
        Layout moderators = new Layout(in -> withContestable(stored.read(in)), stored.writer());
        return Fields.of(NO, "banlist", "suspensions")
                .and(moderators, "moderators")
                .and(NO, "warnings")
                .layout();
    }

    /** The JSON has a key that the bytes only imply. */
    private static @Nullable Object withContestable(@Nullable Object moderators) {
        if (moderators instanceof Map<?, ?> map && map.containsKey("joinWindow")) {
            Map<Object, Object> more = new LinkedHashMap<>(map);
            more.put("seatContestable", map.containsKey("challengeCoolDown"));
            return Collections.unmodifiableMap(more);
        }
        return moderators;
    }
}
