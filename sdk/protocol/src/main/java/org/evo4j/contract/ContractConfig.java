package org.evo4j.contract;

import java.util.LinkedHashMap;
import java.util.Map;
import org.evo4j.codec.ByteReader;
import org.evo4j.codec.Fields;
import org.evo4j.codec.Layout;
import org.evo4j.value.Value;

/** The settings of a whole contract, and the defaults of its document types. */
public final class ContractConfig extends ContractPart {
    ContractConfig(ByteReader in) {
        super(ContractLayouts.CONFIG, in);
    }

    /** Returns Platform's defaults, in the layout that every supported protocol accepts. */
    public static ContractConfig defaults() {
        return fromJson(Value.of(Map.of()));
    }

    /** Reads Platform's JSON form. A missing key takes its default. */
    public static ContractConfig fromJson(Value json) {
        if (!(json instanceof Value.Struct)) {
            throw Layout.expected("/config", "an object");
        }
        Map<String, Value> settings = new LinkedHashMap<>(json.asMap());
        if (Fields.statedVersion(json).isEmpty()) {
            // Layout 0 is refused from protocol 12, so it is chosen only when asked for.
            settings.put(Fields.VERSION, Value.of(settings.containsKey("moderation") ? 2 : 1));
        }
        return new ContractConfig(encode(ContractLayouts.CONFIG, Value.of(settings), "/config"));
    }

    /** Returns the version of the layout: 0, 1 or 2. */
    public int version() {
        return bytes().get(0);
    }

    /** Whether the contract can be deleted. */
    public boolean canBeDeleted() {
        return flag("canBeDeleted");
    }

    /** Whether the contract can never be updated. */
    public boolean readonly() {
        return flag("readonly");
    }

    /** Whether nodes keep every version of the contract. */
    public boolean keepsHistory() {
        return flag("keepsHistory");
    }

    /** Whether integers are stored in the smallest width that their schema allows. */
    public boolean sizedIntegerTypes() {
        return flag("sizedIntegerTypes");
    }

    /** Whether the contract has moderators. */
    public boolean moderated() {
        return toJson().get("moderation").isPresent();
    }
}
