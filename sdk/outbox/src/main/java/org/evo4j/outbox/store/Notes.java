package org.evo4j.outbox.store;

import java.sql.SQLException;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.evo4j.Network;

/** Named texts that the command keeps beside an outbox's writes. Delivery never reads them. */
public final class Notes {
    private final Store store;

    public Notes(Store store) {
        this.store = store;
    }

    /** Reads a note before the network is known, and changes nothing. The database stays the caller's. */
    public static Optional<String> peek(Database database, String name) {
        return peek(database, "evo4j_notes", "SELECT note FROM evo4j_notes WHERE name = ?", name);
    }

    /** Whether a database is the outbox of this network. It changes nothing. */
    public static boolean isOf(Database database, Network network) {
        return peek(database, "evo4j_outbox", "SELECT network FROM evo4j_outbox")
                .equals(Optional.of(Schema.nameOf(network)));
    }

    private static Optional<String> peek(Database database, String table, String query, Object... values) {
        try {
            return database.read(sql ->
                    sql.exists(sql.dialect.findTable, table) ? sql.text(query, values) : Optional.<String>empty());
        } catch (SQLException e) {
            throw Store.failure(database, e, "once that is mended, repeat the command");
        }
    }

    public Map<String, String> all() {
        Map<String, String> notes = new TreeMap<>();
        store.read(sql -> sql.list(
                        row -> Map.entry(row.getString(1), row.getString(2)), "SELECT name, note FROM evo4j_notes"))
                .forEach(each -> notes.put(each.getKey(), each.getValue()));
        return notes;
    }

    public void put(String name, String note) {
        store.write(sql -> sql.insertIfAbsent("evo4j_notes (name, note) VALUES (?, ?)", name, note)
                || sql.update("UPDATE evo4j_notes SET note = ? WHERE name = ?", note, name) > 0);
    }

    public void remove(String name) {
        store.write(sql -> sql.update("DELETE FROM evo4j_notes WHERE name = ?", name));
    }
}
