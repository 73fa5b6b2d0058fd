package org.evo4j.examples;

import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Map;
import org.evo4j.client.Author;
import org.evo4j.client.PlatformClient;
import org.evo4j.contract.DocumentType;
import org.evo4j.outbox.Outbox;
import org.evo4j.outbox.Write;
import org.evo4j.outbox.WriteHandle;
import org.evo4j.query.DocumentQuery;
import org.evo4j.testkit.Devnet;
import org.evo4j.testkit.Fault;
import org.h2.jdbcx.JdbcDataSource;

/** An order's row and its document are committed together, or neither is. */
public final class OrderWithDocument {
    private OrderWithDocument() {}

    public static void main(String[] args) throws SQLException {
        // A service would have its own pool of connections to PostgreSQL, MySQL or MariaDB.
        JdbcDataSource database = new JdbcDataSource();
        database.setURL("jdbc:h2:mem:shop;DB_CLOSE_DELAY=-1");

        try (Devnet devnet = Devnet.builder().fault(Fault.LOSE_REPLY, 0.5).start();
                PlatformClient client = PlatformClient.connect(devnet.network())) {

            Author shop = new Author(devnet.identity(0).id(), devnet.identity(0).signer());
            DocumentType notes = client.contract(devnet.contract().id()).documentType("note");

            try (Outbox outbox =
                            Outbox.builder(client).jdbc(database).author(shop).open();
                    Connection connection = database.getConnection();
                    Statement sql = connection.createStatement()) {
                sql.execute("CREATE TABLE orders (id int PRIMARY KEY)");
                connection.setAutoCommit(false);

                sql.execute("INSERT INTO orders VALUES (1041)");
                outbox.submit(
                        connection,
                        "order-1041",
                        Write.create(notes.newDocument(shop.id(), Map.of("message", "order 1041"))));
                connection.rollback(); // the payment was declined

                sql.execute("INSERT INTO orders VALUES (1042)");
                WriteHandle placed = outbox.submit(
                        connection,
                        "order-1042",
                        Write.create(notes.newDocument(shop.id(), Map.of("message", "order 1042"))));
                connection.commit(); // from here on, no crash can lose the write or repeat it

                System.out.println("order-1042: " + placed.outcome().label());
                try (ResultSet rows = sql.executeQuery("SELECT id FROM orders")) {
                    while (rows.next()) {
                        System.out.println("row: " + rows.getInt("id"));
                    }
                }
            }
            client.query(DocumentQuery.of(notes)).forEach(note -> System.out.println("document: " + note.properties()));
        }
    }
}
