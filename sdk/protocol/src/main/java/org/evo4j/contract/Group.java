package org.evo4j.contract;

import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;
import org.evo4j.Identifier;
import org.evo4j.codec.ByteReader;
import org.evo4j.value.Value;

/** Identities that act together once enough of their power agrees. */
public final class Group extends ContractPart {
    Group(ByteReader in) {
        super(ContractLayouts.GROUP, in);
    }

    /** Reads Platform's JSON form: {@code members} (id to power) and {@code requiredPower}. */
    public static Group fromJson(Value json) {
        return fromJson(json, "/group");
    }

    static Group fromJson(Value json, String path) {
        return new Group(encode(ContractLayouts.GROUP, json, path));
    }

    /** Returns each member's power. */
    public Map<Identifier, Long> members() {
        Map<Identifier, Long> members = new TreeMap<>();
        toJson().get("members")
                .orElseThrow()
                .asMap()
                .forEach((id, power) -> members.put(
                        Identifier.parse(id), power.asInteger().orElseThrow().longValue()));
        return Collections.unmodifiableMap(members);
    }

    /** Returns the power that an action needs. */
    public long requiredPower() {
        return toJson().get("requiredPower")
                .flatMap(Value::asInteger)
                .orElseThrow()
                .longValue();
    }
}
