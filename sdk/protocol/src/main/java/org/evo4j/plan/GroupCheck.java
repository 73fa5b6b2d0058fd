package org.evo4j.plan;

import java.util.Map;
import org.evo4j.Identifier;
import org.evo4j.contract.Group;

/** Checks that a group can reach decisions. */
final class GroupCheck {
    private static final int MAX_MEMBERS = 256;
    private static final long MAX_POWER = 0xffff;

    private GroupCheck() {}

    static void check(Group group, String path, Findings findings) {
        Map<Identifier, Long> members = group.members();
        long needed = group.requiredPower();
        findings.require(
                members.size() >= 2 && members.size() <= MAX_MEMBERS,
                path + "/members",
                "a group has 2 to " + MAX_MEMBERS + " members, not " + members.size());
        findings.require(needed >= 1 && needed <= MAX_POWER, path + "/requiredPower", "must be from 1 to " + MAX_POWER);
        members.forEach((id, power) -> findings.require(
                power >= 1 && power <= needed, path + "/members/" + id, "a member's power is from 1 to requiredPower"));
        long total = members.values().stream().mapToLong(Long::longValue).sum();
        long together = members.values().stream()
                .mapToLong(Long::longValue)
                .filter(power -> power < needed)
                .sum();
        if (total < needed) {
            findings.error(path + "/requiredPower", "exceeds the power of all members together, " + total);
        } else if (together > 0 && together < needed) {
            findings.error(
                    path + "/members",
                    "the members who cannot act alone must be able to act together, but have " + together + " of "
                            + needed);
        }
    }
}
