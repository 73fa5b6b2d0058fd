package org.evo4j.document;

import org.evo4j.contract.DocumentType;
import org.evo4j.contract.Property;
import org.evo4j.contract.PropertyType;
import org.evo4j.value.IntegerType;

/** The choices that reading and writing a stored document share. */
record StoredForm(int format, long contractVersion) {
    static final int MODERATOR_BIT = 10;

    private static final PropertyType WIDE = new PropertyType.Int(IntegerType.I64);

    boolean hasCreator(DocumentType type) {
        return format >= 2 && (type.transferable() || hasPrice(type));
    }

    static boolean hasPrice(DocumentType type) {
        return type.tradeMode() == DocumentType.TradeMode.DIRECT_PURCHASE;
    }

    /** Whether the value stands without a presence byte. */
    boolean isBare(Property property, boolean topLevel) {
        return property.required()
                && (topLevel
                        ? !property.isTransient() && property.requiredSince() <= contractVersion
                        : property.requiredSince() == 0);
    }

    PropertyType typeOf(Property property, boolean topLevel) {
        return format == 0 && topLevel && property.type() instanceof PropertyType.Int ? WIDE : property.type();
    }
}
