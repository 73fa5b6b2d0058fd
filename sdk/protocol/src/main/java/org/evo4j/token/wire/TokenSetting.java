package org.evo4j.token.wire;

import java.util.ArrayList;
import java.util.List;
import org.evo4j.codec.ByteReader;
import org.evo4j.codec.Layout;

/**
 * One of a token's settings that a write can change.
 *
 * @param tag its number in transitions
 * @param layout of its value
 */
public record TokenSetting(int tag, String name, Layout layout) {
    private static final List<TokenSetting> ALL = all();

    public static TokenSetting read(ByteReader in) {
        return ALL.get(in.tag("token setting", ALL.size() - 1));
    }

    public static TokenSetting named(String name) {
        List<TokenSetting> changeable = ALL.subList(1, ALL.size());
        return changeable.stream()
                .filter(setting -> setting.name.equalsIgnoreCase(name))
                .findFirst()
                .orElseThrow(() -> Layout.expected(
                        name,
                        "one of " + changeable.stream().map(TokenSetting::name).toList()));
    }

    private static List<TokenSetting> all() {
        List<TokenSetting> all = new ArrayList<>();
        add(all, "nothing", new Layout(in -> null, (out, value, path) -> {}));
        addValue(all, "conventions", TokenLayouts.CONVENTIONS);
        addValue(all, "maxSupply", Layout.U64.optional());
        addValue(all, "perpetualDistribution", TokenLayouts.PERPETUAL.optional());
        addValue(all, "newTokensDestinationIdentity", Layout.ID.optional());
        addValue(all, "mintingAllowChoosingDestination", Layout.BOOL);
        for (String action : List.of(
                "manualMinting", "manualBurning", "freeze", "unfreeze", "destroyFrozenFunds", "emergencyAction")) {
            add(all, action, TokenLayouts.TAKERS);
            add(all, action + "AdminGroup", TokenLayouts.TAKERS);
        }
        addValue(all, "marketplaceTradeMode", TokenLayouts.TRADE_MODE);
        add(all, "mainControlGroup", Layout.U16.optional());
        addValue(all, "minimumPoolNotesForOutgoing", Layout.U64);
        return List.copyOf(all);
    }

    /** A value, who may change it, and who may change that. */
    private static void addValue(List<TokenSetting> all, String name, Layout layout) {
        add(all, name, layout);
        add(all, name + "ControlGroup", TokenLayouts.TAKERS);
        add(all, name + "AdminGroup", TokenLayouts.TAKERS);
    }

    private static void add(List<TokenSetting> all, String name, Layout layout) {
        all.add(new TokenSetting(all.size(), name, layout));
    }
}
