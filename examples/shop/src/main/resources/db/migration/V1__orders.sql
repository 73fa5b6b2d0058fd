CREATE TABLE orders (
  id UUID PRIMARY KEY,
  item VARCHAR(100) NOT NULL,
  quantity INTEGER NOT NULL,
  receipt_id VARCHAR(44)
);
