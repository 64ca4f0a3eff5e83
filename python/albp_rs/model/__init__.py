"""The data: instances, results, their JSON documents, and exact numbers."""
