package org.evo4j.plan;

import java.util.List;
import org.evo4j.contract.Property;
import org.evo4j.contract.PropertyType;
import org.evo4j.schema.Pointers;

/**
 * Checks that documents stored under one version of a type can be read under the next. Stored documents hold no names
 * or type tags, and older nodes let through changes that would make them decode wrongly.
 */
final class StorageCompatibility {
    private StorageCompatibility() {}

    static void compare(PropertyType before, PropertyType after, String path, Findings findings) {
        if (before instanceof PropertyType.Struct old && after instanceof PropertyType.Struct next) {
            members(old.members(), next.members(), path + "/properties", findings);
        } else if (before instanceof PropertyType.Array old && after instanceof PropertyType.Array next) {
            compare(old.items(), next.items(), path + "/items", findings);
        } else if (before instanceof PropertyType.Int old && after instanceof PropertyType.Int next) {
            findings.require(
                    old.equals(next),
                    path,
                    "its bounds would change the stored width from " + old.width() + " to " + next.width()
                            + ", and stored documents could not be read");
        } else {
            findings.require(
                    before.equals(after), path, "its stored size would change, and stored documents could not be read");
        }
    }

    private static void members(List<Property> olds, List<Property> news, String path, Findings findings) {
        for (int i = 0; i < news.size(); i++) {
            Property next = news.get(i);
            String at = Pointers.child(path, next.name());
            if (i >= olds.size()) {
                findings.require(
                        !next.required() || next.requiredSince() > 0,
                        at,
                        "would be stored as required, which older documents lack");
            } else if (!olds.get(i).name().equals(next.name())) {
                findings.error(
                        at,
                        "takes the place of '" + olds.get(i).name()
                                + "'; keep the members in their order, and add new ones last");
                return;
            } else {
                findings.require(
                        olds.get(i).required() == next.required(),
                        at,
                        "would change between required and optional in storage");
                compare(olds.get(i).type(), next.type(), at, findings);
            }
        }
    }
}
